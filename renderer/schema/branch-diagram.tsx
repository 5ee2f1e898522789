import type { ReactElement } from 'react';
import { classType } from '../../shared/schema/class-rules.ts';
import { type Definition, definitionName } from '../../shared/schema/definition.ts';
import { layOutBranch } from '../../shared/schema/hierarchy.ts';
import type { Schema } from '../../shared/schema/schema.ts';

const BOX_HEIGHT = 26;
const LEVEL_HEIGHT = 50;
const GAP = 20;
const CHARACTER_WIDTH = 7;

export function BranchDiagram({ schema, selected }: { schema: Schema; selected: Definition }): ReactElement {
  const positions = [...layOutBranch(schema, selected)];
  const boxWidth = Math.max(...positions.map(([each]) => definitionName(each).length)) * CHARACTER_WIDTH + 24;
  const tops = new Map(
    positions.map(([each, { row, column }]) => [
      each,
      { x: (column + 0.5) * (boxWidth + GAP), y: row * LEVEL_HEIGHT + 1 },
    ]),
  );
  const width = Math.max(...[...tops.values()].map(({ x }) => x)) + (boxWidth + GAP) / 2;
  const height = Math.max(...[...tops.values()].map(({ y }) => y)) + BOX_HEIGHT + 1;
  return (
    <svg
      className="branch-diagram"
      role="img"
      aria-label={`Branch of ${definitionName(selected)}`}
      width={width}
      viewBox={`0 0 ${width} ${height}`}
    >
      {[...tops].flatMap(([definition, { x, y }]) =>
        schema.superiors(definition).map((superior) => {
          const from = tops.get(superior) ?? { x, y };
          // The long stretch runs in the outer column, where no box is in its way.
          const turn = from.x > x ? y - 12 : from.y + BOX_HEIGHT + 12;
          return (
            <path key={`${superior.raw} ${definition.raw}`} d={`M${from.x} ${from.y + BOX_HEIGHT}V${turn}H${x}V${y}`} />
          );
        }),
      )}
      {[...tops].map(([definition, { x, y }]) => (
        <g key={definition.raw} data-type={classType(definition)} data-selected={definition === selected || undefined}>
          <rect x={x - boxWidth / 2} y={y} width={boxWidth} height={BOX_HEIGHT} rx={6} />
          <text x={x} y={y + BOX_HEIGHT / 2}>
            {definitionName(definition)}
          </text>
        </g>
      ))}
    </svg>
  );
}
