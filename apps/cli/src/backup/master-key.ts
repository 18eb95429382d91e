import pg from 'pg';
import type { DataFolder } from '../instance/data-folder.ts';
import { countSecrets } from '../instance/stored-secrets.ts';

/**
 * Whether the folder's own key opens every stored secret. The database is asked, because after a change of keys the
 * file is still there, and this command may lack the setting that Warren runs with. In doubt, it does not.
 */
export async function holdsMasterKey(folder: DataFolder, databaseUrl: string): Promise<boolean> {
  const client = new pg.Client(databaseUrl).on('error', () => undefined);
  try {
    const key = folder.readKey('encryption-key');
    await client.connect();
    return key !== undefined && (await countSecrets(client, [key])).unreadable === 0;
  } catch {
    return false;
  } finally {
    await client.end();
  }
}
