package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;

/** What an incident's report has beyond the page's data, and its finding with what that has shown. */
record Evidence(Finding finding, Json data) {}
