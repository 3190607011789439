package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.process.threads.PoolGauge;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.jdbc.metadata.CompositeDataSourcePoolMetadataProvider;
import org.springframework.boot.jdbc.metadata.DataSourcePoolMetadata;
import org.springframework.boot.jdbc.metadata.DataSourcePoolMetadataProvider;

/** Reads a pool as Boot's metrics do. Boot 4 has these classes only with its JDBC module. */
final class BootPoolGauges implements Function<DataSource, @Nullable PoolGauge> {
    private final DataSourcePoolMetadataProvider providers;

    BootPoolGauges(ListableBeanFactory beans) {
        providers = new CompositeDataSourcePoolMetadataProvider(
                beans.getBeanProvider(DataSourcePoolMetadataProvider.class).stream()
                        .toList());
    }

    @Override
    public @Nullable PoolGauge apply(DataSource pool) {
        DataSourcePoolMetadata metadata = providers.getDataSourcePoolMetadata(pool);
        Integer most = metadata == null ? null : metadata.getMax();
        if (metadata == null || most == null || most <= 0) {
            return null;
        }
        // A pool that could not start has none.
        Integer inUse = metadata.getActive();
        return new PoolGauge(inUse == null ? 0 : inUse, most);
    }
}
