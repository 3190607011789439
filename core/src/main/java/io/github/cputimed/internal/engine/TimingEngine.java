package io.github.cputimed.internal.engine;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.Capture;
import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.guard.StaticState;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.history.Folding;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.limits.Limits;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.Instruments;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.reading.WindowedClock;
import io.github.cputimed.internal.replay.ReplayContext;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.series.TimerRegistry;
import io.github.cputimed.internal.settings.LimitSettings;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.slow.DearestCalls;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.text.OwnCode;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TagValues;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.timers.Trouble;
import io.github.cputimed.internal.timers.Usual;
import io.github.cputimed.internal.tracking.BackgroundReplay;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.Replays;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.internal.tree.NodeSnapshot;
import io.github.cputimed.internal.tree.TreeNode;
import io.github.cputimed.internal.watch.CallInspector;
import io.github.cputimed.internal.watch.OpenCallWatcher;
import io.github.cputimed.internal.writer.Turn;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One application's accounting. It only puts the parts together, and none of them knows it. */
public final class TimingEngine {
    /** The classes with static state that a call would otherwise be first to use. */
    static final List<Class<?>> STATIC_STATE = Stream.concat(
                    Calibration.staticState(),
                    Stream.<Class<?>>of(
                            TimedCode.class,
                            CpuClock.Quantity.class,
                            ExceptionInInitializerError.class,
                            StackHeadroom.class,
                            Call.class,
                            Log.class,
                            WindowedClock.Next.class,
                            Outcome.class,
                            Period.class,
                            History.class,
                            Quantity.class,
                            SeriesSink.class,
                            SeriesSink.Source.class,
                            SlowCallLog.class,
                            DearestCalls.class,
                            Usual.class,
                            Usual.Times.class,
                            Tally.class,
                            Totals.class,
                            ThreadLocalRandom.class,
                            TimerId.class,
                            Turn.Kind.class,
                            Usage.class))
            .toList();

    private final Warnings warnings;
    private final Calibration calibration;
    private final Limits limits;
    private final TagValues tags;
    private final TreeNode root;
    private final TimerRegistry timers;
    private final SlowCallLog slowCalls;
    private final DearestCalls dearest;
    private final Trouble trouble = new Trouble();
    private final History history;
    private final RepeatedStatements repeats = new RepeatedStatements();
    private final OwnCode ownCode = new OwnCode();
    private final LimitSettings caps;
    private final BackgroundReplay background;
    private final List<Runnable> beforeReading = new CopyOnWriteArrayList<>();
    private final CallTracker tracker;
    private final CallInspector inspector;
    private final OpenCallWatcher watcher;

    /** For plain Java, which has no trace ids and logs through the JDK. */
    public TimingEngine(Settings settings, Clocks clocks, SeriesSink.Source sinks) {
        this(settings, Instruments.of(clocks), sinks, Warnings::toSystemLogger, () -> null);
    }

    public TimingEngine(
            Settings settings,
            Instruments instruments,
            SeriesSink.Source sinks,
            Consumer<String> log,
            Supplier<@Nullable String> traceIds) {
        prepareStaticState();
        Clocks clocks = instruments.clocks();
        caps = settings.caps();
        warnings = new Warnings(log);
        calibration = new Calibration(instruments, settings, warnings);
        limits = new Limits(settings.caps(), warnings);
        tags = new TagValues(settings.tagKeys(), limits);
        root = TreeNode.root(limits);
        timers = new TimerRegistry(limits, sinks, calibration, warnings);
        slowCalls = new SlowCallLog(settings, clocks, warnings, ownCode, this::timerOf);
        dearest = new DearestCalls(clocks);
        history = new History(clocks);
        Replays replays = new Replays(
                new ReplayContext(
                        root, calibration.unmeasured(), calibration.sampling, slowCalls, repeats, dearest, trouble),
                clocks);
        background = new BackgroundReplay(
                calibration, replays, instruments.background(), slowCalls.isOn() ? traceIds : () -> null, warnings);
        tracker = new CallTracker(background.threads(), clocks, warnings);
        inspector = new CallInspector(background.threads(), replays, calibration);
        watcher = new OpenCallWatcher(inspector, clocks, slowCalls, warnings);
    }

    public CallTracker tracker() {
        return tracker;
    }

    public CallInspector inspector() {
        return inspector;
    }

    public OpenCallWatcher watcher() {
        return watcher;
    }

    public TimerRegistry timers() {
        return timers;
    }

    public TagValues tags() {
        return tags;
    }

    public List<NodeSnapshot> tree(Period period) {
        List<NodeSnapshot> roots = new ArrayList<>(root.snapshotChildren(period));
        if (!period.folded().isEmpty()) {
            roots.add(NodeSnapshot.alone(TimerId.CHEAPEST, period.folded()));
        }
        return roots;
    }

    /** It keeps nothing before {@link #keepHistory}, and must be advanced. */
    public History history() {
        return history;
    }

    public void keepHistory() {
        history.keep(root::forEachTally, Folding.SUMMED);
        history.keep(timers::forEachTally, Folding.DROPPED);
    }

    public OwnCode ownCode() {
        return ownCode;
    }

    public SlowCallLog slowCalls() {
        return slowCalls;
    }

    public DearestCalls dearest() {
        return dearest;
    }

    /** Keeps the calls that are open now from counting towards what is usual. */
    public void noteTrouble() {
        trouble.seenAt(calibration.clocks().wallNanos());
    }

    public boolean hadTroubleSince(long wallNanos) {
        return trouble.wasSeenSince(wallNanos);
    }

    public RepeatedStatements repeats() {
        return repeats;
    }

    /** Visits each tally of the tree, or only those of outermost calls, with the timer at the top of its branch. */
    public void forEachTallyByRoot(boolean onlyOutermost, BiConsumer<TimerId, Tally> visitor) {
        root.forEachTallyByChild(onlyOutermost, visitor);
    }

    /** Runs the body, and returns the tree of the calls that were made for it. All else is recorded as without this. */
    public <A, E extends Throwable> List<NodeSnapshot> capture(TimedCode<A, E> body, A argument) throws E {
        TreeNode captured = TreeNode.root(new Limits(caps, warnings));
        Call capture = new Capture(captured);
        Call call = tracker.openHere(capture, null) ? capture : null;
        try {
            tracker.workFor(call, Turn.Kind.TASK, body, argument);
        } finally {
            if (call != null) {
                tracker.finish(call, Outcome.SUCCESS);
            }
        }
        flush();
        return captured.snapshotChildren(Period.ALL);
    }

    public Limits limits() {
        return limits;
    }

    public Calibration calibration() {
        return calibration;
    }

    public Warnings warnings() {
        return warnings;
    }

    /** Records every call that has ended. Whoever reads figures or meters calls this first. It never throws. */
    public void flush() {
        try {
            beforeReading.forEach(Runnable::run);
            background.flush();
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
    }

    /** For a hook that knows of calls which may be over without its having been told. */
    public void beforeEachFlush(Runnable endThem) {
        beforeReading.add(endThem);
    }

    /** Records what is left, and from then on each call at once. */
    public void closeQueue() {
        flush();
        background.close();
    }

    /** Clears statistics, tree and slow calls. What the sinks were told stays. */
    public void reset() {
        flush();
        timers.reset();
        root.reset();
        slowCalls.reset();
        dearest.reset();
        repeats.reset();
        history.reset();
    }

    private @Nullable CallTimer timerOf(TimerId id) {
        SeriesSet known = timers.find(id);
        return known == null ? null : known.timer();
    }

    private static void prepareStaticState() {
        StaticState.initialise(STATIC_STATE);
        // The JDK sets up a record's methods, and its tables for letters beyond Latin-1, on first use.
        Set<TimerId> unused = new HashSet<>();
        for (String name : List.of("\u0100", "\u0100", "\ud83d\ude00")) {
            unused.add(TimerId.ofSection(name.strip()));
        }
    }
}
