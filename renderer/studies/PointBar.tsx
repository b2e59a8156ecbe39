import { GitBranchPlus } from 'lucide-react';
import { formatQuantity } from '../../solver/expression/format.ts';
import { designAt } from '../../solver/studies/study.ts';
import { askToBranch } from '../forms/NameDialog.tsx';
import { pointText, readingText } from '../report/study-table.ts';
import { activeVariant } from '../session/variants.ts';
import { showView } from '../session/views.ts';
import { Button, Select, toastFailure } from '../ui/index.ts';
import type { ChartProps } from './chart.tsx';
import { WholeField } from './StudySetup.tsx';

/** A longer axis would make an unwieldy list, so its points are chosen by number. */
const MOST_OPTIONS = 500;

function branchAt({ result, point = 0 }: ChartProps): void {
  const { study } = result;
  const { id: parentId, name } = activeVariant();
  const values = pointText(result, point);
  const isShort = study.kind === 'sweep' || study.kind === 'sensitivity';
  const proposal = {
    parentId,
    name: isShort ? values : `${study.name} ${point + 1}`,
    note: `Point ${point + 1} of “${study.name}” on “${name}”`,
  };
  try {
    askToBranch({ ...proposal, design: designAt(result, point) }, `“${name}” with ${values}.`, () =>
      showView('compare'),
    );
  } catch (cause) {
    toastFailure(cause);
  }
}

/** A sweep's point by the value on each axis. */
function AxisChoices({ result: { axes, factors }, point = 0, onPick }: ChartProps) {
  return axes.map(({ values }, k) => {
    const stride = axes[k + 1]?.values.length ?? 1;
    const index = Math.floor(point / stride) % values.length;
    const { target, unit } = factors[k];
    const options = Array.from(values, (value, at) => ({
      value: String(at),
      label: `${target} = ${formatQuantity(value, unit)}`,
    }));
    const choose = (at: string): void => onPick(point + (Number(at) - index) * stride);
    return (
      <Select key={target} label={`${target} of the point`} options={options} value={String(index)} onChange={choose} />
    );
  });
}

/** The chosen point, and the way to make a variant of it. */
export function PointBar(props: ChartProps) {
  const { result, column, point = 0, onPick } = props;
  const byAxes = result.axes.length > 0 && result.axes.every(({ values }) => values.length <= MOST_OPTIONS);
  const remark = result.remarks.find((one) => one.point === point);
  const words = [!byAxes && pointText(result, point), remark?.message].filter(Boolean).join('. ');
  return (
    <fieldset className="bar study-point" aria-label="Chosen point">
      <span className="muted">Point</span>
      {byAxes ? (
        <AxisChoices {...props} />
      ) : (
        <WholeField
          label="Point"
          value={point + 1}
          least={1}
          most={result.count}
          onCommit={(number) => onPick(number - 1)}
        />
      )}
      <b className="numeric">
        {column.name} {readingText(column.values[point], column.unit)}
      </b>
      <span className="truncate spacer muted" title={words}>
        {words}
      </span>
      <Button icon={GitBranchPlus} onClick={() => branchAt(props)}>
        Make variant…
      </Button>
    </fieldset>
  );
}
