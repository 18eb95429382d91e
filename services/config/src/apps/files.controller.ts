import { Controller } from '@nestjs/common';
import { readDotenv } from '@warren/app-environment';
import { readManifest } from '@warren/app-environment/manifest';
import { describeFault, type Fault, invalidInput, readAppFiles, requireScope } from '@warren/contracts';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';

const within = (file: string, faults: Fault[]) =>
  faults.map((fault) => ({ ...fault, field: fault.field ? `${file}.${fault.field}` : file }));

@Controller()
export class FilesController {
  @Rpc(readAppFiles)
  read({ actor, ...texts }: RequestOf<typeof readAppFiles>) {
    requireScope(actor, 'apps:write');
    const [manifest, dotenv] = [readManifest(texts.manifest), readDotenv(texts.dotenv)];
    const faults = [...within('manifest', manifest.faults), ...within('dotenv', dotenv.faults)];
    if (faults.length > 0) throw invalidInput(faults);
    const warnings = [...within('manifest', manifest.warnings), ...within('dotenv', dotenv.warnings)];
    return { manifest: manifest.manifest, dotenv: dotenv.values, warnings: warnings.map(describeFault) };
  }
}
