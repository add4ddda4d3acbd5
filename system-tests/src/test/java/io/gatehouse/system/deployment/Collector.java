package io.gatehouse.system.deployment;

import static java.util.stream.Collectors.joining;

import com.google.protobuf.ByteString;
import io.gatehouse.system.support.Receiver;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** An OTLP/HTTP collector that keeps what it is sent. */
final class Collector implements AutoCloseable {

    private final Receiver receiver = new Receiver();

    private record Span(String trace, String id, String parent, String label) {}

    String url() {
        return receiver.url();
    }

    /** The spans that lead to the named one, from the first known, each as its service and its name. */
    List<String> pathTo(String trace, String label) throws IOException {
        List<Span> spans =
                spans().stream().filter(span -> span.trace().equals(trace)).toList();
        Deque<String> path = new ArrayDeque<>();
        Optional<Span> step =
                spans.stream().filter(span -> span.label().equals(label)).findFirst();
        while (step.isPresent()) {
            path.addFirst(step.get().label());
            String parent = step.get().parent();
            step = spans.stream().filter(span -> span.id().equals(parent)).findFirst();
        }
        return List.copyOf(path);
    }

    @Override
    public void close() {
        receiver.close();
    }

    private List<Span> spans() throws IOException {
        List<Span> spans = new ArrayList<>();
        for (Receiver.Request export : receiver.requests()) {
            for (ResourceSpans batch :
                    ExportTraceServiceRequest.parseFrom(export.body()).getResourceSpansList()) {
                batch.getScopeSpansList().stream()
                        .flatMap(scope -> scope.getSpansList().stream())
                        .forEach(span -> spans.add(new Span(
                                hex(span.getTraceId()),
                                hex(span.getSpanId()),
                                hex(span.getParentSpanId()),
                                serviceOf(batch) + ": " + span.getName())));
            }
        }
        return spans;
    }

    private static String serviceOf(ResourceSpans batch) {
        return batch.getResource().getAttributesList().stream()
                .filter(attribute -> attribute.getKey().equals("service.name"))
                .map(attribute -> attribute.getValue().getStringValue())
                .collect(joining());
    }

    private static String hex(ByteString id) {
        return HexFormat.of().formatHex(id.toByteArray());
    }
}
