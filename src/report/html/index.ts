import type { MigrationResult } from '../../result.js';
export const renderHtml = (result: MigrationResult): string => result.root;
