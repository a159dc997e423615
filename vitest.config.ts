import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // A converted app imports dist/ through Node, so tests that load one must get the same instance.
    server: { deps: { external: [/\/dist\//] } },
    // The default leaves a core idle, and much of the time goes on waiting for servers.
    maxWorkers: '100%',
    // These only catch a hang: no test depends on how fast the machine is.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
  },
});
