import { Alert, Button, Group, Text, Textarea } from '@mantine/core';
import { type Approval, APPROVAL_COMMENT_LENGTH, approvalSchema } from '@warren/contracts';
import { useState } from 'react';
import { api, ApiError, useAction } from '../../api/index.ts';
import { FormDialog } from '../../ui/index.ts';
import { RunLink } from '../run-link.tsx';

export interface Verdict {
  approval: Approval;
  verb: 'approve' | 'reject';
}

export function DecisionButtons({ approval, onChoose }: { approval: Approval; onChoose: (verdict: Verdict) => void }) {
  return (
    <Group gap="xs" wrap="nowrap" justify="flex-end" flex="none">
      <Button size="xs" variant="default" onClick={() => onChoose({ approval, verb: 'reject' })}>
        Reject
      </Button>
      <Button size="xs" onClick={() => onChoose({ approval, verb: 'approve' })}>
        Approve
      </Button>
    </Group>
  );
}

/** It stands apart from its row, which goes away if someone else decides meanwhile. */
export function DecisionDialog({ verdict: { approval, verb }, onClose }: { verdict: Verdict; onClose: () => void }) {
  const [comment, setComment] = useState('');
  const label = verb === 'approve' ? 'Approve' : 'Reject';
  const decide = useAction(() => api.post(`/approvals/${approval.id}/${verb}`, approvalSchema, { comment }), {
    inline: true,
    done: verb === 'approve' ? 'Approved. The run goes on.' : 'Rejected. The run goes on.',
    onSuccess: onClose,
  });
  const { error, isPending } = decide;
  const isTooLate = error instanceof ApiError && error.code === 'Conflict';
  return (
    <FormDialog
      title={`${label} this request?`}
      submitLabel={label}
      action={{ error: isTooLate ? null : error, isPending }}
      onSubmit={() => decide.mutate()}
      onClose={onClose}
    >
      <Text size="sm" style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
        {approval.message}
      </Text>
      <Textarea
        label="Comment"
        description="Optional. The run gets it with your decision, which is final."
        data-autofocus
        autosize
        minRows={2}
        maxLength={APPROVAL_COMMENT_LENGTH}
        value={comment}
        onChange={({ target }) => setComment(target.value)}
      />
      {isTooLate && (
        <Alert color="yellow" title={error.message}>
          Your decision was not recorded. <RunLink id={approval.runId}>Open the run</RunLink> to see how it went on.
        </Alert>
      )}
    </FormDialog>
  );
}
