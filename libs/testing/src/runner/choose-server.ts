import { messageOf, Unavailable, type Server } from './server.ts';
import type { Settings } from './settings.ts';

/** The ways to get one kind of server, in order of preference. */
export interface Sources {
  name: string;
  variable: string;
  givenUrl: string | undefined;
  container(): Promise<Server>;
  local(): Promise<Server>;
}

function given(variable: string, url: string): Server {
  const parsed = URL.parse(url);
  if (!parsed) throw new Error(`${variable} is not a URL.`);
  // Only the host, since the rest may hold a password.
  return { url, origin: `${parsed.host || 'a local socket'}, from ${variable}`, stop: () => Promise.resolve() };
}

async function containerOnly(sources: Sources): Promise<Server> {
  const refusal = `WARREN_TEST_REQUIRE asks for ${sources.name} in a container, but`;
  if (sources.givenUrl !== undefined) throw new Error(`${refusal} ${sources.variable} is set.`);
  return sources.container().catch((cause: unknown) => {
    throw new Error(`${refusal}: ${messageOf(cause)}.`, { cause });
  });
}

/** Throws `Unavailable` only if there is no such server at all. One that is there and broken is an error. */
export async function chooseServer(sources: Sources, required: Settings['required']): Promise<Server> {
  if (required === 'containers') return containerOnly(sources);
  if (sources.givenUrl !== undefined) return given(sources.variable, sources.givenUrl);

  let containerError: unknown;
  try {
    return await sources.container();
  } catch (error) {
    containerError = error;
  }
  const whyNoContainer = messageOf(containerError);
  try {
    const server = await sources.local();
    return { ...server, origin: `${server.origin} (${whyNoContainer})` };
  } catch (cause) {
    const message = `No ${sources.name}: ${sources.variable} is not set; ${whyNoContainer}; ${messageOf(cause)}`;
    const isAbsent = containerError instanceof Unavailable && cause instanceof Unavailable;
    throw new (isAbsent && !required ? Unavailable : Error)(message, { cause });
  }
}
