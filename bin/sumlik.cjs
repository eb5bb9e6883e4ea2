#!/usr/bin/env node
const handOver = require('./modern-node.cjs').modernNode();

if (handOver) {
  const child = require('node:child_process').spawn(handOver, process.argv.slice(1), { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  child.on('exit', (status) => process.exit(status ?? 1));
} else {
  // Worker threads find the cache through the environment.
  const cache = require('node:module').enableCompileCache?.().directory;
  if (cache) process.env.NODE_COMPILE_CACHE ??= cache;
  require('../dist/cli.cjs');
}
