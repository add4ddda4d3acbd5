package io.gatehouse.common.tracing;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import org.jspecify.annotations.Nullable;

/** One span of a trace, or nothing at all where the work is not traced. */
public final class TraceSpan {

    static final TraceSpan UNTRACED = new TraceSpan(Span.getInvalid());

    private final Span span;

    TraceSpan(Span span) {
        this.span = span;
    }

    /** The value must hold no secret. */
    public TraceSpan with(String attribute, @Nullable Object value) {
        if (value instanceof Integer number) {
            span.setAttribute(attribute, number.longValue());
        } else if (value != null && span.isRecording()) {
            span.setAttribute(attribute, value.toString());
        }
        return this;
    }

    /** What later steps name as their parent. */
    public @Nullable String traceparent() {
        SpanContext ids = span.getSpanContext();
        return ids.isValid() ? "00-" + ids.getTraceId() + "-" + ids.getSpanId() + "-01" : null;
    }

    public void end(boolean succeeded) {
        if (!succeeded) {
            span.setStatus(StatusCode.ERROR);
        }
        span.end();
    }
}
