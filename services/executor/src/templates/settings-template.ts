import { fieldPath, isJsonObject, isTemplate, type Json, type JsonObject, limits } from '@warren/contracts';
import { TimeLimitExceeded, withinTime } from '@warren/runtime/user-input';
import { StepFailure } from '../steps/step-failure.ts';
import { checkedSize } from '../steps/value-size.ts';
import { type Scope, type Template } from './template.ts';

export type Path = readonly (string | number)[];
type Render = (scope: Scope) => Json;

const MOST_CHEAP_TEMPLATES = 30;

/**
 * Compiles every template among a node's settings, once. Only the author's text is ever compiled, so data that looks
 * like a template stays text. `compileAt` gives nothing for a faulty template.
 */
export function compileSettings(
  settings: JsonObject,
  compileAt: (text: string, path: Path) => Template | undefined,
): Render {
  const templates: Template[] = [];

  function compileText(text: string, path: Path): Render {
    const template = compileAt(text, path);
    if (!template) return () => text;
    templates.push(template);
    return (scope) => {
      try {
        return template.render(scope);
      } catch (error) {
        const { code, message } = error as StepFailure;
        throw new StepFailure(code, `${fieldPath(['config', ...path])}: ${message}`);
      }
    };
  }

  function compileValue(value: Json, path: Path): Render {
    if (isTemplate(value)) return compileText(value, path);
    if (Array.isArray(value)) {
      const items = value.map((item, at) => compileValue(item, [...path, at]));
      return (scope) => items.map((render) => render(scope));
    }
    if (!isJsonObject(value)) return () => value;
    const fields = Object.entries(value).map(([key, item]) => [key, compileValue(item, [...path, key])] as const);
    return (scope) => Object.fromEntries(fields.map(([key, render]) => [key, render(scope)]));
  }

  const render = compileValue(settings, []);
  const isCheap = templates.length <= MOST_CHEAP_TEMPLATES && templates.every((template) => template.isCheap);
  return (scope) => {
    try {
      const rendered = isCheap ? render(scope) : withinTime(limits.templateMs, () => render(scope));
      checkedSize(rendered);
      return rendered;
    } catch (error) {
      if (!(error instanceof TimeLimitExceeded)) throw error;
      throw new StepFailure('LimitExceeded', `The templates took longer than the limit of ${limits.templateMs} ms.`);
    }
  };
}
