import { Command, Option } from '@commander-js/extra-typings';
import { type LlmConfig, llmConfigSchema, providerNames, putLlmConfig } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { positiveInteger, repeated, seconds, wholeNumber } from '../input/arguments.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { aligned, examples } from '../terminal/text.ts';
import { deleteCommand, llmConfigs, printStored, SET_HELP } from './catalogue.ts';

const describe = (config: LlmConfig) =>
  aligned([
    ['Name', `${config.name}, version ${config.version}`],
    ['Provider', config.provider],
    ['Model', config.model],
    ['Base URL', config.baseUrl ?? "the provider's"],
    ['Credential', config.credential],
    ['Passthrough', config.passthrough ? 'yes' : 'no'],
    ['Context window', config.contextWindow],
    ['Max output tokens', config.maxOutputTokens],
    ['Timeout', `${config.timeoutSeconds} s`],
    ['Retries', config.retries],
    ['Fallbacks', config.fallbacks.join(', ') || null],
    ['Logs prompts', config.logPrompts ? 'yes' : 'no'],
  ]);

const list = () =>
  new Command('list').description('list the LLM configurations').action(async () => {
    printList(await new Api().list(llmConfigs.path, llmConfigSchema), 'LLM configurations', {
      NAME: ({ name }) => name,
      PROVIDER: ({ provider }) => provider,
      MODEL: ({ model }) => model,
      WINDOW: ({ contextWindow }) => contextWindow,
      CREDENTIAL: ({ credential }) => credential,
      FALLBACKS: ({ fallbacks }) => fallbacks.join(',') || null,
    });
  });

const show = () =>
  new Command('show')
    .description('show an LLM configuration')
    .addArgument(llmConfigs.nameArgument())
    .action(async (name) => {
      const config = await new Api().call('GET', llmConfigs.pathOf(name), llmConfigSchema);
      output.result(config, describe(config));
    });

const set = () =>
  new Command('set')
    .description('create or replace an LLM configuration')
    .addArgument(llmConfigs.nameArgument())
    .option('--model <id>', "the provider's id for the model (default: the name)")
    .addOption(new Option('--provider <provider>', 'needed only for an unknown model').choices(providerNames))
    .option('--base-url <url>', "what the provider's own SDK takes as its base URL")
    .option('--credential <secret>', 'the name of the secret that holds the key')
    .option('--passthrough', "send the caller's Authorization header to the provider")
    .option('--context-window <tokens>', "the model's context window", positiveInteger)
    .option('--max-output-tokens <tokens>', "the model's longest reply", positiveInteger)
    .option('--timeout <seconds>', 'how long to wait for the provider', seconds)
    .option('--retries <count>', 'how often to try again after a passing failure', wholeNumber)
    .option('--fallback <name>', 'a configuration to try when this one fails; may be repeated', repeated)
    .option('--log-prompts', 'keep prompts and replies; only an owner can turn it on')
    .addHelpText('after', SET_HELP)
    .action(async (name, options) => {
      const { model = name, provider, baseUrl, credential, passthrough, contextWindow, maxOutputTokens } = options;
      const { timeout: timeoutSeconds, retries, fallback: fallbacks, logPrompts } = options;
      const target = { model, provider, baseUrl, credential, passthrough, contextWindow, maxOutputTokens };
      const body = { ...target, timeoutSeconds, retries, fallbacks, logPrompts };
      printStored(await new Api().call('PUT', llmConfigs.pathOf(name), putLlmConfig.reply, { body }));
    });

export const llmCommand = () =>
  new Command('llm')
    .description('manage the models that the AI gateway serves')
    .addCommand(list())
    .addCommand(show())
    .addCommand(set())
    .addCommand(deleteCommand(llmConfigs, 'delete an LLM configuration that is not in use'))
    .addHelpText(
      'after',
      examples(
        'warren llm set gpt-4.1 --credential OPENAI_API_KEY',
        'warren llm set local --model llama3:8b --base-url http://127.0.0.1:11434/v1 --fallback gpt-4.1',
      ),
    );
