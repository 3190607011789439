package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Span;
import io.github.cputimed.internal.ledger.Stretch;
import io.github.cputimed.internal.ledger.Work;
import kotlin.coroutines.AbstractCoroutineContextElement;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.ThreadContextElement;

/** Makes a thread work for a span while it runs a coroutine. A nested timed function's element replaces its caller's. */
final class SpanElement extends AbstractCoroutineContextElement implements ThreadContextElement<Stretch> {

    private static final CoroutineContext.Key<SpanElement> KEY = new CoroutineContext.Key<>() {};

    private final Span span;

    private SpanElement(Span span) {
        super(KEY);
        this.span = span;
    }

    static CoroutineContext addTo(CoroutineContext context, Span span) {
        return context.plus(new SpanElement(span));
    }

    @Override
    public Stretch updateThreadContext(CoroutineContext context) {
        return Stretch.begin(span.ledger(), span, Work.COMPLETION);
    }

    @Override
    public void restoreThreadContext(CoroutineContext context, Stretch stretch) {
        stretch.close();
    }
}
