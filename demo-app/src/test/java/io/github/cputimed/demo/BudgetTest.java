package io.github.cputimed.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import io.github.cputimed.profile.CallTree;
import io.github.cputimed.profile.Profiler;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.MockMvc;

/** Budgets that catch a regression before it ships. */
@SpringBootTest(properties = "demo.traffic=false")
@AutoConfigureMockMvc
class BudgetTest {
    @Autowired
    private MockMvc mvc;

    @Autowired
    private Profiler profiler;

    @Test
    void aProductTakesOneQueryAndLittleHeap() throws Exception {
        mvc.perform(get("/products/1"));

        CallTree tree = profiler.capture(() -> mvc.perform(get("/products/2")));

        assertThat(tree.calls("SELECT product")).as("%s", tree).isEqualTo(1);
        assertThat(tree.allocatedBytes("GET /products/{id}")).as("%s", tree).isBetween(1L, 2_000_000L);
    }

    @Test
    void theFeaturedPageShowsItsNPlusOne() throws Exception {
        assertThat(profiler.capture(() -> mvc.perform(get("/featured"))).calls("SELECT product"))
                .isEqualTo(26);
    }
}
