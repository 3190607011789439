package io.github.cputimed.autoconfigure.internal.auto.names;

import io.github.cputimed.internal.text.Text;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes ids and tokens out of a name that was derived from an address, a queue or the like. */
public final class IdMasking {
    private static final String MASK = "{id}";
    private static final int LONGEST = 1_000;
    private static final Pattern SEGMENT = Pattern.compile("\\{[^}]*}|[^/\\s{]+");
    private static final Pattern WORD = Pattern.compile("[^-_.:=,+~]+");

    /** A UUID, a mail address and a broker's temporary queue, each of which has several words. */
    private static final Pattern WHOLE = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"
            + "|(?<![^/\\s:=])[^/\\s:=@]++@[^/\\s]+|(?<=\\.gen-)[\\w-]+|(?<=amq\\.rabbitmq\\.reply-to\\.)\\S+");

    private static final Pattern TERM = Pattern.compile(
            "(?i)v\\d{1,2}((alpha|beta)\\d?)?|(sha|aes|[rhe]s)(256|384|512)|x509|base64|oauth2|utf8|http2");
    private static final Pattern VERSION = Pattern.compile("\\d(\\.\\d)?");
    private static final Pattern PLAIN_WORD = Pattern.compile("\\p{L}\\p{Ll}{2,}(\\p{Lu}\\p{Ll}{2,})*|v\\d");

    private IdMasking() {}

    /** The text with {@code {id}} for each part that looks like one. A template's variables stay. */
    public static String mask(String text) {
        String whole = WHOLE.matcher(Text.label(text, LONGEST)).replaceAll(MASK);
        return SEGMENT.matcher(whole)
                .replaceAll(segment -> Matcher.quoteReplacement(
                        segment.group().startsWith("{")
                                        || (whole.startsWith("/api/", segment.start() - "/api/".length())
                                                && VERSION.matcher(segment.group())
                                                        .matches())
                                ? segment.group()
                                : maskWords(segment.group())));
    }

    /** An address's path, without its query, its fragment and its segments' parameters. */
    public static String pathOf(String address) {
        return address.replaceFirst("(?s)[?#].*", "").replaceAll(";[^/]*", "");
    }

    /** A token may hold separators, so around an id only plain words stay. */
    private static String maskWords(String segment) {
        List<MatchResult> words = WORD.matcher(segment).results().toList();
        if (words.stream().noneMatch(word -> isId(word.group()))) {
            return segment;
        }
        List<MatchResult> odd = words.stream()
                .filter(word ->
                        isId(word.group()) || !PLAIN_WORD.matcher(word.group()).matches())
                .toList();
        return segment.substring(0, odd.get(0).start())
                + MASK
                + segment.substring(odd.get(odd.size() - 1).end());
    }

    private static boolean isId(String word) {
        int digits = 0;
        int lower = 0;
        int numbers = 0;
        int humps = 0;
        for (int i = 0; i < word.length(); i++) {
            char each = word.charAt(i);
            char before = i == 0 ? ' ' : word.charAt(i - 1);
            digits += Character.isDigit(each) ? 1 : 0;
            lower += Character.isLowerCase(each) ? 1 : 0;
            numbers += Character.isDigit(each) && !Character.isDigit(before) ? 1 : 0;
            humps += Character.isUpperCase(each) ? 1 : 0;
        }
        int length = word.length();
        boolean hasANumber = digits == length
                || digits >= 3
                || (numbers >= 2 && length >= 6)
                || (digits > 0 && lower == 0 && length >= 5);
        boolean isRandom = length >= 12 && lower > 0 && 3 * humps >= length;
        boolean isLong = length >= (humps == 0 || lower == 0 ? 28 : 64) || (length >= 16 && digits > 0 && humps == 0);
        return (hasANumber || isRandom || isLong || word.contains("%"))
                && !TERM.matcher(word).matches();
    }
}
