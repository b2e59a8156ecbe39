// The four papers' boost converters, as decks without an analysis.

export const biolekBoost = () => `VIN in 0 60
L1 in x 6m\nRL x sw 3\nC1 out c 1m\nRC c 0 1\nRLOAD out 0 60
VCTL d 0 0.25 AC 1
X1 sw 0 out sw d PWMSW PARAMS: FS=10k RON=1 RD=1 VD=0.6`;

const BCM_LOSSES = { no: [0, 0, 0, 0], small: [0.2, 0.1, 0.11, 0.8], large: [0.5, 0.5, 0.61, 0.8] };

export function bcmBoost(losses, PUBLISHED = 0) {
  const [RON, RL, RD, VD] = BCM_LOSSES[losses];
  return `VIN in 0 20
L1 in x 250u\nRL x sw ${RL}\nC1 out 0 15u\nRLOAD out 0 70
VCTR ctr 0 1.68
E1 off 0 VALUE={V(in,out)-${VD}}
X1 sw 0 out 0 ctr in off BCMSW PARAMS: RON=${RON} RL=${RL} RD=${RD} VD=${VD} PUBLISHED=${PUBLISHED}`;
}

/** The paper gives no L or C; these keep the ripple small. */
export const igbtBoost = ({ amperes, PUBLISHED = 0 }) => `VIN in 0 10
L1 in sw 500u\nC1 out 0 2m\nILOAD out 0 ${amperes}
VCTL d 0 0.5
X1 sw 0 out sw d IGBTDTS PARAMS: FS=20k VIGBT=0.95 RIGBT=70m VD=0.974 RD=33.1m PUBLISHED=${PUBLISHED}`;

/** Only the input, the duty and the frequency are the paper's; the rest is assumed. */
export const mosfetBoost = (PUBLISHED = 0) => `VIN in 0 3.3
L1 in x 22u\nRL x sw 20m\nC1 out 0 100u\nRLOAD out 0 2.5
VCTL d 0 0.34
X1 sw 0 out sw d MOSCELL PARAMS: FS=400k CISS=2.6n CRSS=300p VTH=1.6 GFS=30 RON=15m RG=6 VG=5 VD=0.4 RD=20m
+ PUBLISHED=${PUBLISHED}`;
