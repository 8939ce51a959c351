import type { Tool } from '../tool.js';

const hook = { kind: 'tracer' } as const;

/** Instrumentation patches modules as they are required. A package that depends on one of these is taken for a tracer too. */
export const tracers: Tool = {
  name: 'tracers',
  docs: 'https://github.com/open-telemetry/opentelemetry-js/blob/main/doc/esm-support.md',
  traits: [
    // These start as they load.
    {
      specifier: /^(newrelic|appdynamics|@opentelemetry\/auto-instrumentations-node\/register)$/,
      changes: 'loader',
      hook,
    },
    // These start when they are called, or through a subpath that is required for its effect.
    {
      specifier:
        /^(dd-trace|elastic-apm-node|applicationinsights|require-in-the-middle|@instana\/collector|@google-cloud\/trace-agent|@opentelemetry\/(sdk-node|auto-instrumentations-node|instrumentation(-[\w-]+)?))(\/|$)/,
      hook,
    },
  ],
};
