import { STUDIES } from './experiments/index.js';
import { runCell } from './study.js';

export interface Order {
  study: string;
  cell: number;
  share: number;
}

process.on('message', ({ study, cell, share }: Order) => process.send?.(runCell(STUDIES[study].cells()[cell], share)));
