// Runs an exported folder on a real one-node Slurm, on loopback: node test/cluster/slurm.ts
// Needs a build, Rscript, and Debian's slurm-wlm and munge. The daemons are its own: they live in a temporary folder,
// with their own key, socket and ports, and a Slurm that the machine already has is never contacted.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder, sumlik, sumlikJson, warningCodes, writeIn } from '../support/cli.ts';
import { NORMAL_ANALYSIS } from '../support/normal-model.ts';
import { NORMAL_R } from '../support/programs.ts';

const home = scratchFolder();
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^S(LURM|BATCH|QUEUE|INFO)_/.test(name))),
  PATH: `${process.env.PATH}:/usr/sbin`,
  SLURM_CONF: join(home, 'slurm.conf'),
};
const daemons = [];

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function until(what, holds) {
  for (let tries = 0; !holds(); tries++) {
    const dead = daemons.find(({ child }) => child.exitCode !== null);
    if (dead || tries > 1200) throw new Error(`No ${what}.\n${daemons.map(({ log }) => log.join('')).join('\n')}`);
    await sleep(250);
  }
}

async function start(program, ...args) {
  const child = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  await once(child, 'spawn');
  const log = [];
  child.stderr.on('data', (text) => log.push(text));
  daemons.push({ child, log, exited: once(child, 'exit') });
}

async function startSlurm() {
  // Told not to listen on every address, the daemons listen on that of the host's name.
  const { address } = await lookup(hostname(), 4);
  assert.match(address, /^127\./, `${hostname()} must resolve to a loopback address`);
  const [host, { username }] = [hostname().split('.')[0], userInfo()];
  const inHome = (name) => join(home, name);
  for (const folder of ['state', 'spool']) mkdirSync(inHome(folder));
  writeFileSync(inHome('munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(
    env.SLURM_CONF,
    `ClusterName=sumlik
SlurmctldHost=${host}(${address})
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=${inHome('munge.socket')}
SlurmUser=${username}
SlurmdUser=${username}
StateSaveLocation=${inHome('state')}
SlurmdSpoolDir=${inHome('spool')}
SlurmctldPidFile=${inHome('slurmctld.pid')}
SlurmdPidFile=${inHome('slurmd.pid')}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=${address} CPUs=2
PartitionName=main Nodes=${host} Default=YES State=UP
`,
  );
  const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' };
  // Without --force, munged wants its folder open to every user of the machine.
  await start(
    'munged',
    '--foreground',
    '--force',
    ...Object.entries(files).map(([option, name]) => `--${option}=${inHome(`munge.${name}`)}`),
  );
  await until('munge socket', () => existsSync(inHome('munge.socket')));
  await start('slurmctld', '-D');
  await start('slurmd', '-D');
  await until(
    'idle node',
    () => spawnSync('sinfo', ['-h', '-o', '%t'], { env, encoding: 'utf8' }).stdout.trim() === 'idle',
  );
}

async function submit(folder, ...options) {
  const run = (program, args) => execFileSync(program, args, { env, cwd: folder, encoding: 'utf8' }).trim();
  console.log(run('sbatch', [...options, 'job.sbatch']));
  await until('empty queue', () => run('squeue', ['-h']) === '');
}

function add(project, folder) {
  const { status, stdout, stderr } = sumlik(['add', project, folder, '--json']);
  console.log(stderr.trim());
  assert.equal(status, 0);
  return { ...JSON.parse(stdout), stderr };
}

async function simulateOnCluster() {
  const work = scratchFolder();
  const project = join(work, 'p.sumlik');
  writeIn(work, 'model.R', NORMAL_R);
  const simulator = { kind: 'r', file: 'model.R', function: 'myrnorm' };
  sumlikJson([
    'run',
    writeIn(work, 'analysis.json', { ...NORMAL_ANALYSIS, simulator, simulations: 128 }),
    '--project',
    project,
  ]);
  const folder = join(work, 'für den Cluster');
  sumlikJson(['propose', project, '--cluster', folder, '--count', '1200', '--chunks', '6', '--trust-command']);
  const twin = join(work, 'twin.sumlik');
  copyFileSync(project, twin);

  // One task fails, as when a file has not been copied.
  const chunk = join(folder, 'chunks/chunk-0004.csv');
  const points = readFileSync(chunk);
  rmSync(chunk);
  await submit(folder);
  assert.match(readFileSync(join(folder, 'logs/chunk-0004.log'), 'utf8'), /chunk-0004.csv/);
  const partial = add(project, folder);
  assert.equal(partial.simulations, 1128);
  assert(warningCodes(partial).includes('partial-return'));

  writeFileSync(chunk, points);
  await submit(folder, /sbatch (--array=4) job.sbatch/.exec(partial.stderr)[1]);
  const whole = add(project, folder);
  assert.equal(whole.simulations, 1328);
  assert(!warningCodes(whole).includes('partial-return'));
  assert.deepEqual(whole.intervals, sumlikJson(['resume', twin, '--trust-command']).intervals);
  console.log('The cluster gave exactly the result of this computer:', JSON.stringify(whole.intervals));
}

async function stopSlurm() {
  for (const { child, exited } of daemons.splice(0).reverse()) {
    child.kill();
    await exited;
  }
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopSlurm().then(() => process.exit(1)));
try {
  await startSlurm();
  await simulateOnCluster();
} finally {
  await stopSlurm();
}
