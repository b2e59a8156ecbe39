import type { PartDefinition } from '../../circuit/part.ts';
import { bcmswTwin } from './bcmsw.ts';
import { cpmmodTwin } from './cpmmod.ts';
import { igbtdtsTwin } from './igbtdts.ts';
import { moscellTwin } from './moscell.ts';
import { pwmswTwin } from './pwmsw.ts';
import type { Twin } from './twin.ts';

const TWINS: readonly Twin[] = [pwmswTwin, igbtdtsTwin, moscellTwin, bcmswTwin, cpmmodTwin];

const byType = new Map(TWINS.map((twin) => [twin.definition.type, twin]));

/** Undefined for a part that is the same cycle by cycle as it is on average. */
export const twinOf = ({ type }: PartDefinition): Twin | undefined => byType.get(type);
