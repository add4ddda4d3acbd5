package io.gatehouse.system.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Shell;
import io.vertx.core.http.HttpMethod;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Two users who differ only in having 100 followers and 100,000. */
final class SocialGroup implements Group {
    private static final String API = "/api/v1/social";
    private static final int CALLS = 200;
    private static final Pattern LIVE_BYTES = Pattern.compile("Total\\s+\\d+\\s+(\\d+)");

    /** The user follows 100 of their followers back, and each of those has made 20 posts. Karma and blocks grow with the followers. */
    private static final String SURROUND = """
            WITH me AS (SELECT ?::uuid AS id),
            others AS (SELECT n, gen_random_uuid() AS id FROM generate_series(1, ?) n),
            profiles AS (
                INSERT INTO social.profiles (user_id, did, handle, display_name)
                SELECT id, 'did:web:' || id || '.example', 'fan' || n || '.example', 'Fan ' || n FROM others),
            follows AS (
                INSERT INTO social.follows (follower_id, followee_id, id, private, returned, created_at)
                SELECT others.id, me.id, gen_random_uuid(), false, n <= 100, now() FROM others, me
                UNION ALL SELECT me.id, others.id, gen_random_uuid(), false, true, now() FROM others, me WHERE n <= 100),
            posts AS (
                INSERT INTO social.entries (user_id, id, kind, content, created_at)
                SELECT id, gen_random_uuid(), 'post', '{"text":"Hello"}', now()
                FROM others, generate_series(1, 20) WHERE n <= 100),
            history AS (
                INSERT INTO social.karma_ledger (user_id, id, app_id, idempotency_key, delta, balance, reason, created_at)
                SELECT me.id, others.id, 'bench', n::text, 1, n, 'Helped out', now() FROM others, me),
            blocks AS (
                INSERT INTO social.blocks
                SELECT me.id, gen_random_uuid(), others.id, 'did:web:blocked.example', 'blocked.example', now()
                FROM others, me WHERE n <= 10000)
            UPDATE social.profiles SET follower_count = (SELECT count(*) FROM others) WHERE user_id = (SELECT id FROM me)""";

    @Override
    public String name() {
        return "social";
    }

    @Override
    public void run(Bench bench) throws Exception {
        bench.say("Storing 100,000 followers");
        SignedInUser few = userWith(100);
        SignedInUser many = userWith(100_000);
        Database.sql("ANALYZE social.profiles, social.follows, social.entries, social.karma_ledger, social.blocks");

        compare(
                bench,
                "A page of followers",
                few,
                many,
                user -> calls(bench, user, HttpMethod.GET, "/profiles/me/followers", "", "\"cursor\""));
        compare(
                bench,
                "A page of the feed",
                few,
                many,
                user -> calls(bench, user, HttpMethod.GET, "/feed", "", "\"cursor\""));
        compare(
                bench,
                "A page of karma history",
                few,
                many,
                user -> calls(bench, user, HttpMethod.GET, "/profiles/me/karma", "", "\"cursor\""));
        compare(
                bench,
                "A page of blocks",
                few,
                many,
                user -> calls(bench, user, HttpMethod.GET, "/blocks", "", "\"cursor\""));
        compare(
                bench,
                "A reputation",
                few,
                many,
                user -> calls(bench, user, HttpMethod.GET, "/profiles/me/reputation", "", "trustScore"));
        measureExport(bench, many);
        compare(
                bench,
                "Making a post",
                few,
                many,
                user -> calls(bench, user, HttpMethod.POST, "/posts", "{\"text\":\"Hello\"}", "Hello"));
        Usage.reportPeaks(bench, "those", "social-service");
    }

    private static SignedInUser userWith(int followers) {
        SignedInUser user = SignedInUser.newcomer();
        user.request().get(API + "/profiles/me").then().statusCode(200);
        Database.sql(SURROUND, user.id(), followers);
        return user;
    }

    private static void compare(
            Bench bench, String what, SignedInUser few, SignedInUser many, Function<SignedInUser, HttpLoad> load)
            throws Exception {
        List<Callable<Double>> both = Stream.of(few, many)
                .map(load)
                .<Callable<Double>>map(calls -> () -> {
                    long start = System.nanoTime();
                    calls.once(bench.vertx());
                    return (System.nanoTime() - start) / 1e6 / CALLS;
                })
                .toList();
        for (Callable<Double> warmUp : both) {
            warmUp.call();
        }
        double[] millis = bench.medians(what, both);
        bench.report()
                .compare(
                        what + ", with 100,000 followers",
                        millis[1],
                        "ms",
                        "with 100",
                        millis[0],
                        Report.Target.atMost(2));
    }

    private static HttpLoad calls(
            Bench bench, SignedInUser user, HttpMethod method, String path, String body, String expected) {
        var call = new HttpLoad.Call(
                Map.of("Cookie", cookiesOf(user), "x-csrf-token", user.cookies().get("csrf-token")), body);
        return new HttpLoad(
                method, URI.create(bench.stack().url() + API + path), Collections.nCopies(CALLS, call), expected);
    }

    /** The client stops reading early in the download. A service that built the export first would be holding it then. */
    private static void measureExport(Bench bench, SignedInUser user) throws IOException {
        double idle = liveMegabytes(bench);
        var connection =
                URI.create(bench.stack().url() + API + "/export").toURL().openConnection();
        connection.setRequestProperty("Cookie", cookiesOf(user));
        try (InputStream download = connection.getInputStream()) {
            var export = new ByteArrayOutputStream();
            export.write(download.readNBytes(2_000_000));
            double streaming = liveMegabytes(bench);
            download.transferTo(export);
            int followers = new ObjectMapper()
                    .readTree(export.toByteArray())
                    .path("followers")
                    .size();
            if (followers != 100_000) {
                throw new IllegalStateException("The export holds " + followers + " followers.");
            }
            bench.report()
                    .compare(
                            "Live heap of social-service during an export of " + Report.number(export.size() / 1e6)
                                    + " MB",
                            streaming,
                            "MB",
                            "before it",
                            idle,
                            Report.Target.atMost(1.1));
        }
    }

    /** After a full collection. */
    private static double liveMegabytes(Bench bench) {
        String histogram = Shell.run(
                        "\"$JDK/bin/jcmd\" " + bench.stack().pid("social-service-1") + " GC.class_histogram",
                        Map.of("JDK", System.getProperty("java.home")))
                .output();
        Matcher total = LIVE_BYTES.matcher(histogram);
        if (!total.find()) {
            throw new IllegalStateException("jcmd gave no histogram: " + histogram);
        }
        return Long.parseLong(total.group(1)) / 1e6;
    }

    private static String cookiesOf(SignedInUser user) {
        return user.cookies().entrySet().stream().map(Object::toString).collect(Collectors.joining("; "));
    }
}
