# The image of any one service. From the repository's root:
#   docker build --file deploy/Dockerfile --build-arg SERVICE=auth-gateway --tag gatehouse/auth-gateway:0.1.0 .

# This stage does not depend on SERVICE, so the images share one build.
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2,sharing=locked \
    mvn --batch-mode --no-transfer-progress package -Dmaven.test.skip --also-make \
        --projects auth-gateway,registry-service,token-service,webhook-service,social-service
# Kafka's snappy and zstd codecs would unpack these into /tmp, and fail where that is mounted noexec.
RUN set -eu; libs="$PWD/webhook-service/target/quarkus-app/lib/main"; mkdir native; cd native; \
    snappy="org/xerial/snappy/native/Linux/$(uname -m)"; zstd="linux/$(uname -m | sed s/x86_64/amd64/)"; \
    jar xf "$libs"/org.xerial.snappy.snappy-java-*.jar "$snappy/"; \
    jar xf "$libs"/com.github.luben.zstd-jni-*.jar "$zstd/"; \
    mv "$snappy/libsnappyjava.so" .; mv "$zstd"/libzstd-jni-*.so libzstd-jni.so; rm -r org linux

FROM eclipse-temurin:17-jre
ARG SERVICE
COPY --from=build /source/native /app/native
# The libraries change least, so they get a layer of their own.
COPY --from=build /source/${SERVICE}/target/quarkus-app/lib /app/lib
COPY --from=build /source/${SERVICE}/target/quarkus-app/quarkus /app/quarkus
COPY --from=build /source/${SERVICE}/target/quarkus-app/app /app/app
COPY --from=build /source/${SERVICE}/target/quarkus-app/quarkus-run.jar /app/
# The JVM maps this archive at each start. It fits only this JVM and these files, so it is made here.
RUN java -cp /app/quarkus-run.jar io.gatehouse.common.warmup.ClassArchive /app/classes
# Else glibc keeps what each compiler thread has freed.
ENV MALLOC_ARENA_MAX=2
USER 10001:10001
EXPOSE 8080 9000
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", \
            "-Dorg.xerial.snappy.lib.path=/app/native", "-DZstdNativePath=/app/native/libzstd-jni.so", \
            "-XX:SharedArchiveFile=/app/classes/classes.jsa", \
            "-XX:MetaspaceSize=128m", \
            "-XX:TrimNativeHeapInterval=5000", "-jar", "/app/quarkus-run.jar"]
