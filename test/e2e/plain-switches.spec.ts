import { expect, test } from './fixture.ts';
import { problems } from './workbench.ts';

// 12 V for half of each period, through 1 mΩ into 2 Ω: 5.997 V.
const BUCK = `Buck
VIN in 0 12
VG g 0 PULSE(0 1 0 1n 1n 4.999u 10u)
S1 in sw g 0 HIGH
S2 sw 0 0 g LOW
.MODEL HIGH SW(RON=1m VT=0.5)
.MODEL LOW SW(RON=1m VT=-0.5)
L1 sw out 100u
C1 out 0 10u
RLOAD out 0 2
.OP
`;

test('the warning about a DC point has a button that gives the steady state', async ({ app }) => {
  const page = await app.open({ format: 'voltsec-design', version: 1, deck: { name: 'buck.cir', text: BUCK } });
  const results = page.getByRole('region', { name: 'Results', exact: true });
  const offer = { name: 'Use the switched model' };
  await expect(problems(page).getByRole('button', offer)).toBeVisible();
  await results.getByRole('button', offer).click();
  await expect(page.getByRole('radio', { name: 'Switched' })).toBeChecked();
  await expect(page.getByRole('button', offer)).toHaveCount(0);
  await expect(results).toContainText(/5\.997\d* V/);
});
