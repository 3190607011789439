FROM maven:3.9-eclipse-temurin-25 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -pl demo-app -am -DskipTests -Dmaven.javadoc.skip package

FROM eclipse-temurin:25-jre
RUN useradd --uid 10001 --create-home shop
USER 10001
WORKDIR /app
COPY --from=build /src/demo-app/target/demo-app.jar demo-app.jar
COPY --from=build /src/agent/target/cputimed-agent-0.1.0-SNAPSHOT.jar cputimed-agent.jar
ENV SPRING_PROFILES_ACTIVE=virtual
# Inside the container the shop listens everywhere; Compose publishes it on the host's loopback only.
ENV SERVER_ADDRESS=0.0.0.0
EXPOSE 8080
ENTRYPOINT ["java", "-javaagent:cputimed-agent.jar", "--enable-native-access=ALL-UNNAMED", "-jar", "demo-app.jar"]
