package com.acme.kotlin

import io.github.cputimed.CpuTimed
import io.github.cputimed.clock.ManualClocks
import java.io.IOException
import java.time.Duration
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext

/** Suspend functions that spend known time on manual clocks. */
@CpuTimed
open class Suspending(private val clocks: ManualClocks) {

    open suspend fun hop(): String {
        compute(1)
        delay(5)
        compute(2)
        withContext(Dispatchers.Default) { compute(4) }
        coroutineScope { List(2) { async(Dispatchers.IO) { compute(8) } }.awaitAll() }
        return "done"
    }

    open suspend fun nest(proxy: Suspending) {
        proxy.hop()
        compute(100)
    }

    open suspend fun immediate(): Int = 42

    /** Compiles to no state machine of its own, so it hands on the continuation that it was given. */
    open suspend fun tailCall(): Unit = delay(5)

    open suspend fun fail() {
        delay(1)
        throw IOException("late")
    }

    open suspend fun forever(): Unit = awaitCancellation()

    private fun compute(millis: Long) = clocks.compute(Duration.ofMillis(millis))
}

/** Calls them as Kotlin code would, beside another coroutine on the same thread. */
class Caller(private val bean: Suspending, private val clocks: ManualClocks) {

    fun nested() = runBlocking {
        launch { repeat(5) { delay(1); clocks.compute(Duration.ofSeconds(1)) } }
        bean.nest(bean)
        clocks.compute(Duration.ofSeconds(1))
    }

    fun results(): List<Any> = runBlocking { listOf(bean.hop(), bean.immediate()) }

    fun threadAfterTailCall(): Thread = runBlocking {
        bean.tailCall()
        Thread.currentThread()
    }

    fun failure(): Throwable? = runBlocking { runCatching { bean.fail() }.exceptionOrNull() }

    fun cancel() = runBlocking {
        launch(start = CoroutineStart.UNDISPATCHED) { bean.forever() }.also { delay(5) }.cancelAndJoin()
    }
}
