import { linter, lintGutter } from '@codemirror/lint';
import type { Fault } from '@warren/contracts';
import { useMemo } from 'react';
import { describeFault } from '../../api/index.ts';
import { CodeEditor } from '../../ui/code-editor.tsx';

interface YamlViewProps {
  source: string;
  faults: readonly Fault[];
  onChange?: (source: string) => void;
}

export function YamlView({ source, faults, onChange }: YamlViewProps) {
  const extensions = useMemo(
    () => [
      lintGutter(),
      linter(
        ({ state: { doc } }) =>
          faults.map((fault) => {
            const { from, to } = doc.line(Math.min(fault.line ?? 1, doc.lines));
            const start = Math.min(from + (fault.column ?? 1) - 1, to);
            return { from: start, to, severity: 'error', message: describeFault(fault) };
          }),
        { delay: 50 },
      ),
    ],
    [faults],
  );
  return (
    <CodeEditor label="Workflow file" language="yaml" height="100%" value={source} {...{ onChange, extensions }} />
  );
}
