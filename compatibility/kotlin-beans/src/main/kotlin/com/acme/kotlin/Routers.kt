package com.acme.kotlin

import io.github.cputimed.testing.Burn
import kotlinx.coroutines.delay
import org.springframework.web.reactive.function.server.ServerResponse
import org.springframework.web.reactive.function.server.bodyValueAndAwait
import org.springframework.web.reactive.function.server.coRouter

/** Routes that compute for 20 ms, suspend, and compute for 80 more. */
object Routers {
    @JvmStatic
    fun plain() = coRouter { GET("/plain") { handle() } }

    @JvmStatic
    fun filtered() = coRouter {
        GET("/filtered") { handle() }
        filter { request, next -> next(request) }
    }

    private suspend fun handle(): ServerResponse {
        Burn.cpuMillis(20)
        delay(20)
        Burn.cpuMillis(80)
        return ServerResponse.ok().bodyValueAndAwait("done")
    }
}
