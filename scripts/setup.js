// Installs and builds whatever is missing or stale. It needs nothing but Node.
import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { buildStamp, installStamp, root } from './fingerprint.js';

const installed = installStamp();
if (!installed.fresh) {
  console.error('Installing dependencies...');
  execSync(
    'npm ci --global=false --location=project --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error',
    {
      cwd: root,
      stdio: ['ignore', 2, 2],
    },
  );
  writeFileSync(installed.path, installed.digest);
}
if (!buildStamp().fresh) {
  console.error('Building...');
  await import('./build.js');
}
