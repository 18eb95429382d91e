import { writeFile } from 'node:fs/promises';
import { Command } from '@commander-js/extra-typings';
import { fillStaticConfig, STATIC_CONFIG_VARIABLE } from '@warren/app-environment';
import { z } from 'zod';
import { Failure, UsageError } from '../failure.ts';
import { readText } from '../input/read.ts';
import { setting } from '../settings.ts';

const TEMPLATE_BYTES = 16 * 1024 * 1024;

function configOfEnvironment(): Record<string, string> {
  try {
    return z.record(z.string(), z.string()).parse(JSON.parse(setting(STATIC_CONFIG_VARIABLE) ?? ''));
  } catch {
    throw new UsageError(`${STATIC_CONFIG_VARIABLE} must be a JSON object of strings.`);
  }
}

/** What the init container of a static app runs. */
export const fillConfigCommand = () =>
  new Command('fill-config')
    .description(`put the values of ${STATIC_CONFIG_VARIABLE} in a static app's config file`)
    .argument('<template>')
    .argument('<output>')
    .requiredOption('--placeholder <text>', 'what the values replace')
    .action(async (template, file, { placeholder }) => {
      const config = configOfEnvironment();
      const filled = fillStaticConfig(await readText(template, TEMPLATE_BYTES), placeholder, config);
      if (filled !== undefined) return writeFile(file, filled);
      throw new Failure(`The config file has no ${placeholder} to fill. Write it where a value goes, with no quotes.`);
    });
