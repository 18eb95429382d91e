export * from './catalogue/agents.ts';
export * from './catalogue/compaction.ts';
export * from './catalogue/llm-configs.ts';
export * from './catalogue/names.ts';
export * from './catalogue/teams.ts';
