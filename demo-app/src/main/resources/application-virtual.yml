# Serves requests on virtual threads. Their CPU time needs -javaagent:cputimed-agent-<version>.jar.
spring.threads.virtual.enabled: true
