import { spawn } from 'node:child_process';
import { once } from 'node:events';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];
const ECHO_MS = 300;

function signalGroup(leader, signal) {
  try {
    process.kill(-leader, signal);
  } catch (error) {
    // macOS answers EPERM for a group that has only zombies left.
    if (error.code !== 'ESRCH' && error.code !== 'EPERM') throw error;
  }
}

/** Returns the function that stops the forwarding and tells which signal, if any, asked for a stop. */
function forwardSignals(leader) {
  let last = { at: -Infinity };
  function stop(signal) {
    // One Ctrl-C arrives twice, from the terminal and from npm. A server would take the second as "stop draining".
    if (signal === last.signal && performance.now() - last.at < ECHO_MS) return;
    last = { signal, at: performance.now() };
    signalGroup(leader, signal);
  }
  function suspend() {
    signalGroup(leader, 'SIGSTOP');
    process.kill(process.pid, 'SIGSTOP');
  }
  const handlers = [
    ...STOP_SIGNALS.map((signal) => [signal, stop]),
    ['SIGTSTP', suspend],
    ['SIGCONT', () => signalGroup(leader, 'SIGCONT')],
  ];
  for (const [signal, handler] of handlers) process.on(signal, handler);
  return () => {
    for (const [signal, handler] of handlers) process.off(signal, handler);
    return last.signal;
  };
}

/** A shell that signals the group once its input closes, which kill -9 of this process also brings about. */
function startWatcher(leader, signal, lock) {
  const script = 'read -r _; kill -s "$0" -- "-$1"; kill -s CONT -- "-$1"';
  return spawn('/bin/sh', ['-c', script, signal, String(leader)], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore', lock ?? 'ignore'],
  });
}

/**
 * Runs a command in a process group of its own, which gets this process's signals once each, and `orphanSignal` when
 * this process or the command ends. A `lock` descriptor stays held until then.
 */
export async function supervise(command, args, { cwd, env, stdio = 'inherit', orphanSignal = 'KILL', lock }) {
  const child = spawn(command, args, { cwd, env, stdio, detached: true });
  if (child.pid === undefined) throw (await once(child, 'error'))[0];
  const stopForwarding = forwardSignals(child.pid);
  const watcher = startWatcher(child.pid, orphanSignal, lock);
  const watcherEnded = once(watcher, 'exit');

  const [code, signal] = await once(child, 'exit');
  watcher.stdin.destroy();
  await watcherEnded;
  return { code, signal, interruptedBy: stopForwarding() };
}
