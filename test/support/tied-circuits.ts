// Converters whose blocks are tied to a plain diode, or to each other.

const RECTIFIER = '.MODEL DR D(IS=1u RS=20m)';

const flyback = (duty, main, aux) => `VIN in 0 150\nVD d 0 ${duty}
LP in dr 600u Rser=0.8\nLS 0 s 6u Rser=15m\nLA 0 a 13.5u Rser=50m\nK1 LP LS LA 1
X1 dr 0 out s d PWMSW PARAMS: FS=110k RON=1 VD=0.4 RD=20m\nC1 out 0 470u Rser=20m\nRLOAD out 0 ${main}
D2 a aux DR\nC2 aux 0 100u Rser=50m\nR2 aux 0 ${aux}\n${RECTIFIER}`;

const buckBoost = (duties, ohms, block) => `VIN in 0 12\nVA da 0 ${duties[0]}\nVB db 0 ${duties[1]}
X1 in a a 0 da PWMSW PARAMS: FS=400k ${block}\nL1 a b 4.7u\nX2 b 0 out b db PWMSW PARAMS: FS=400k ${block}
C1 out 0 100u\nRLOAD out 0 ${ohms}`;

export const TIED = {
  'second output': flyback(0.4, 1.5, 40),
  'discontinuous second output': flyback(0.2, 20, 100),
  flybuck: `VIN in 0 24\nVD d 0 0.4\nX1 in sw sw 0 d PWMSW PARAMS: FS=300k RON=50m RD=50m SYNC=1
L1 sw out 33u Rser=50m\nL2 0 a 33u Rser=50m\nK1 L1 L2 1\nC1 out 0 47u Rser=5m\nRLOAD out 0 10
D2 a aux DR\nC2 aux 0 22u Rser=5m\nR2 aux 0 40\n${RECTIFIER}`,
  'split boost': `VIN in 0 12\nVD d 0 0.5\nL1 in sw 22u\nX1 sw 0 out sw d PWMSW PARAMS: FS=200k RON=20m VD=0.4
C1 out 0 47u Rser=20m\nRLOAD out 0 12\nD2 sw aux DR\nC2 aux 0 10u\nR2 aux 0 100\n${RECTIFIER}`,
  'Schottky diode': `VIN in 0 12\nVD d 0 0.4\nX1 in sw sw 0 d PWMSW PARAMS: FS=500k VD=0.8\nD2 0 sw DR
L1 sw out 4.7u\nC1 out 0 100u\nI1 out 0 5\n${RECTIFIER}`,
  'four switches': buckBoost([0.3, 0.6], 10, 'RON=10m RD=10m SYNC=1'),
  'two switches': buckBoost([0.8, 0.2], 5, 'RON=10m RD=10m VD=0.4'),
  'discontinuous two switches': buckBoost([0.3, 0.3], 100, ''),
  'full bridge': `VIN in 0 48\nVA da 0 0.7\nVB db 0 0.3\nX1 in a a 0 da PWMSW PARAMS: FS=100k RON=10m RD=10m SYNC=1
X2 in b b 0 db PWMSW PARAMS: FS=100k RON=10m RD=10m SYNC=1\nL1 a out 47u\nC1 out b 47u\nRLOAD out b 8`,
};
