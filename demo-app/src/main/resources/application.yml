spring:
  application.name: shop
  main.banner-mode: "off"

server:
  address: 127.0.0.1

management:
  endpoints.web.exposure.include: health, prometheus, cputimed

cputimed:
  auto: all
  histogram: true
  measure.user-system: true
  measure.waits: true
  tag-keys: tenant
  slow.wall: 300ms
  incidents:
    directory: ${java.io.tmpdir}/cputimed-shop
    after: 10s
  release:
    name: ${demo.release}
    warm-up: 20s

demo:
  traffic: true
  release: "1.0"
