// Lays the built packages out under dist/, as the content of the root package that `npm install GIT_URL` installs.
// They find each other there by name. Everything from the registry comes from the root's own `dependencies`, so the
// optional backends are only a few inert files until the user installs what they run on.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, workspacePackages } from '../workspace.js';

rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
for (const { name, path, manifest } of workspacePackages()) {
  // The root stands for this one, and its exports may not lead into a node_modules.
  if (name === 'entropy-moe') cpSync(join(path, 'dist'), join(ROOT, 'dist'), { recursive: true });
  else
    for (const item of ['package.json', ...manifest.files]) {
      cpSync(join(path, item), join(ROOT, 'dist', 'node_modules', name, item), { recursive: true });
    }
}
