import { proposeCompensator, requestSchema } from '../control/design/propose.ts';
import { defineTask } from './task.ts';

export const compensator = defineTask(requestSchema, proposeCompensator);
