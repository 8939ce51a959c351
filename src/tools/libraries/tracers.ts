import type { Tool } from '../tool.js';

export const tracers: Tool = {
  name: 'tracers',
  docs: 'https://github.com/open-telemetry/opentelemetry-js/blob/main/doc/esm-support.md',
  // Instrumentation patches modules as they are required.
  traits: [
    {
      specifier:
        /^(newrelic|dd-trace|elastic-apm-node|applicationinsights|@opentelemetry\/(sdk-node|instrumentation$)|@google-cloud\/trace-agent)/,
      changes: 'loader',
    },
  ],
};
