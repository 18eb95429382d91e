import { Failure, NoAnswer, UsageError } from '../failure.ts';
import { DataFolder, type Instance } from '../instance/data-folder.ts';
import { setting } from '../settings.ts';

export interface Connection {
  /** With no closing slash. */
  url: string;
  key: string;
}

export function parseUrl(text: string): string {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new UsageError('WARREN_URL must be an address like https://warren.example.com');
  }
  return url.origin + url.pathname.replace(/(\/api\/v1)?\/*$/, '');
}

function checkedKey(key: string): string {
  if (!/^[ -~]+$/.test(key)) throw new UsageError('The API key holds a character that no key has.');
  return key;
}

const namesInstance = (url: string, instance: Instance) =>
  [url, url.replace('//localhost:', '//127.0.0.1:')].includes(parseUrl(instance.url));

function adminKeyOf(instance: Instance, folder: DataFolder): string {
  const key = instance.isAdminKeyStored ? folder.readKey('admin-key') : setting('WARREN_ADMIN_KEY');
  if (key) return checkedKey(key);
  throw new Failure(`The admin key of the instance at ${instance.url} is not in its folder. Set WARREN_API_KEY.`);
}

/** The admin key goes only to the address that its own instance recorded, and only while that instance runs. */
export function findConnection(): Connection {
  const [givenUrl, givenKey] = [setting('WARREN_URL'), setting('WARREN_API_KEY')];
  const url = givenUrl && parseUrl(givenUrl);
  const key = givenKey && checkedKey(givenKey);
  if (url && key) return { url, key };

  const folder = new DataFolder();
  const instance = folder.runningInstance();
  if (instance && (!url || namesInstance(url, instance))) {
    return { url: instance.url, key: key ?? adminKeyOf(instance, folder) };
  }
  if (url) throw new UsageError(`${url} is not the local instance, so it needs a key. Set WARREN_API_KEY.`);
  throw new NoAnswer(`No Warren is running on ${folder.path}. Start one, or set WARREN_URL and WARREN_API_KEY.`);
}
