import type { Usage } from '@warren/contracts';
import { DataTable, formatCount, Section } from '../../ui/index.ts';

const FIGURES = { Requests: 'requests', Failed: 'failedRequests', Tokens: 'totalTokens' } as const;

interface UsageTableProps {
  /** What a row stands for. */
  subject: string;
  rows: (Usage & { label: string })[];
}

export function UsageTable({ subject, rows }: UsageTableProps) {
  const title = `By ${subject.toLowerCase()}`;
  return (
    <Section title={title} plain>
      <DataTable
        label={title}
        items={rows}
        rowKey={({ label }) => label}
        empty={null}
        columns={[
          { header: subject, cell: ({ label }) => label },
          ...Object.entries(FIGURES).map(([header, figure]) => ({
            header,
            align: 'right' as const,
            cell: (row: Usage) => formatCount(row[figure]),
          })),
        ]}
      />
    </Section>
  );
}
