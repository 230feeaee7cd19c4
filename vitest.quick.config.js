import { defineConfig } from 'vitest/config';
import all from './vitest.config.js';

// The folders whose tests need no process or browser, without the files that do, and without the long seeded runs.
export default defineConfig({
  test: {
    ...all.test,
    include: ['test/{engine,input,report,race,http,client,scores}/**/*.test.ts'],
    exclude: [
      'test/engine/properties.test.ts',
      'test/input/{archives,cases,damage,never-wrong,scattered}.test.ts',
      'test/scores/service.test.ts',
      'test/report/groups.test.ts',
      'test/race/{command,processes,reading,values-file}.test.ts',
      'test/http/{default-method,load,operations,readings,reference}.test.ts',
    ],
    isolate: false,
  },
});
