package io.gatehouse.common.tracing;

import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/**
 * Starts OpenTelemetry spans. It uses the SDK directly, because automatic instrumentation would charge every key check
 * for it, and could not follow an event through a table. Work that is not traced costs a null check.
 */
@Startup
@Singleton
public class Tracing {

    private static final Pattern SAMPLED = Pattern.compile("00-([0-9a-f]{32})-([0-9a-f]{16})-[0-9a-f][13579bdf]");

    private final @Nullable SdkTracerProvider provider;

    Tracing(TracingSettings settings, @ConfigProperty(name = "quarkus.application.name") String service) {
        this.provider = settings.endpoint()
                .map(endpoint -> exportingTo(endpoint, service))
                .orElse(null);
    }

    public boolean isOn() {
        return provider != null;
    }

    /** Traced only if the parent is a W3C {@code traceparent} that says so. */
    public TraceSpan under(@Nullable String parent, String name, SpanKind kind) {
        if (parent == null || provider == null) {
            return TraceSpan.UNTRACED;
        }
        Matcher ids = SAMPLED.matcher(parent);
        if (!ids.matches()) {
            return TraceSpan.UNTRACED;
        }
        SpanContext remote = SpanContext.createFromRemoteParent(
                ids.group(1), ids.group(2), TraceFlags.getSampled(), TraceState.getDefault());
        return start(Context.root().with(Span.wrap(remote)), name, kind);
    }

    TraceSpan start(Context parent, String name, SpanKind kind) {
        return provider == null
                ? TraceSpan.UNTRACED
                : new TraceSpan(provider.get("gatehouse")
                        .spanBuilder(name)
                        .setParent(parent)
                        .setSpanKind(kind)
                        .startSpan());
    }

    @PreDestroy
    void flush() {
        if (provider != null) {
            provider.shutdown().join(2, TimeUnit.SECONDS);
        }
    }

    /** The processor's queue is bounded: with the collector away, spans are dropped and nothing waits. */
    private static SdkTracerProvider exportingTo(URI endpoint, String service) {
        var exporter =
                OtlpHttpSpanExporter.builder().setEndpoint(endpoint.toString()).build();
        return SdkTracerProvider.builder()
                .addResource(Resource.create(Attributes.of(AttributeKey.stringKey("service.name"), service)))
                .addSpanProcessor(BatchSpanProcessor.builder(exporter)
                        .setScheduleDelay(Duration.ofSeconds(1))
                        .build())
                .build();
    }
}
