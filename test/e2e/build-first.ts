import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export default function buildFirst() {
  const launch = fileURLToPath(new URL('../../electron/launch/launch.js', import.meta.url));
  execFileSync(process.execPath, [launch, 'build'], { stdio: 'inherit' });
}
