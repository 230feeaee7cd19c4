// npm runs this to build the package when it is packed, or installed from git or in a clone.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './fingerprint.js';

/**
 * For `npm install -g` from a git URL, npm means to install the build's tools in a temporary clone. That inner install
 * inherits -g, so it installs no tools, and puts a link to the clone where the package is about to be unpacked.
 *
 * The link is undone here. Nothing has gone through it, because npm unpacks a package that bundles a dependency before
 * all others: that is what bundleDependencies in package.json is for.
 */
function undoLinkToClone({ npm_config_global_prefix: prefix, npm_package_name: name }) {
  if (!prefix || !/[/\\]_cacache[/\\]tmp[/\\]/.test(root)) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!existsSync(place) || realpathSync(place) !== realpathSync(root)) return;
  unlinkSync(place);
  mkdirSync(place);
}

undoLinkToClone(process.env);
await import(existsSync(join(root, 'node_modules/typescript')) ? './build.js' : './setup.js');
