const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');

/** The Node that is installed with Sumlik, when the running one is too old (better-sqlite3 crashes before 22). */
function modernNode() {
  if (Number.parseInt(process.versions.node, 10) >= 22) return undefined;
  const folder = join(dirname(require.resolve('node/package.json')), 'bin');
  const found = ['node', 'node.exe'].map((name) => join(folder, name)).find((path) => existsSync(path));
  if (found) return found;
  console.error(`Sumlik needs Node 22 or later, and this is Node ${process.versions.node}.`);
  console.error('Update Node, or install Sumlik again and allow the install script of the package "node".');
  process.exit(1);
}

module.exports = { modernNode };
