"""emcee-posterior.py drw|dho: emcee on celerite2, with the light curve and the priors of Suites/Posteriors.cs.

A long run after a burn-in gives the autocorrelation time and the medians. Each turn then times some further steps, and reports
the seconds that 1,000 effective draws take at that pace. The burn-in is not counted.
"""

import os
import sys
import time

from timing import serve

try:
    import emcee
    import numpy as np
    from celerite2 import GaussianProcess, terms
except ImportError:
    sys.exit(3)

WALKERS, BURN_IN, STEPS, TURN = 32, 1000, 12000, 20
RANGES = {"drw": [(1, 1e4), (0.01, 2)], "dho": [(1e-4, 0.1), (0.1, 10), (1, 1e3), (0.01, 2)]}
low, high = np.log(RANGES[sys.argv[1]]).T
path = os.path.join(os.environ["CTSFAST_SHARED"], "cases", "intervals", "quasar-70.csv")
times, values, errors = np.loadtxt(path, delimiter=",", skiprows=1).T.copy()
variances = errors**2
process = GaussianProcess(terms.RealTerm(a=1.0, c=1.0))


def walk(time_scale: float, sd: float) -> terms.Term:
    return terms.RealTerm(a=sd**2, c=1 / time_scale)


def oscillator(frequency: float, damping: float, ma_time_scale: float, sd: float) -> terms.Term:
    """CARMA(2,1), whose autocorrelation leaves lag 0 at the slope -fall."""
    omega = 2 * np.pi * frequency
    decay, spread = damping * omega, omega * np.sqrt(abs(1 - damping**2))
    fall = 2 * decay / (1 + (ma_time_scale * omega) ** -2)
    tilt = (decay - fall) / spread
    if damping < 1:
        return terms.ComplexTerm(a=sd**2, b=sd**2 * tilt, c=decay, d=spread)
    slow = terms.RealTerm(a=sd**2 * (1 + tilt) / 2, c=decay - spread)
    return slow + terms.RealTerm(a=sd**2 * (1 - tilt) / 2, c=decay + spread)


def log_posterior(point: np.ndarray) -> float:
    """The point holds the logarithms of the parameters, and then the mean."""
    logs = point[:-1]
    if (logs < low).any() or (logs > high).any():
        return -np.inf
    process.kernel = (walk if len(logs) == 2 else oscillator)(*np.exp(logs))
    process.compute(times, diag=variances, check_sorted=False, quiet=True)
    return process.log_likelihood(values - point[-1])


random = np.random.default_rng(1)
centre = [*(low + high) / 2, values.mean()]
start = emcee.State(centre + 0.1 * random.normal(size=(WALKERS, len(centre))), random_state=np.random.RandomState(1).get_state())
sampler = emcee.EnsembleSampler(WALKERS, len(centre), log_posterior)
sampler.run_mcmc(start, BURN_IN + STEPS)
chains = sampler.get_chain(discard=BURN_IN)
lowest, medians, highest = np.quantile(chains, [0.05, 0.5, 0.95], axis=(0, 1))

# Effective draws are counted as ours are: the fewest, over the parameters, for the bulk and for either 5% tail.
measures = np.concatenate([chains, chains <= lowest, chains <= highest], axis=2)
steps_a_draw = emcee.autocorr.integrated_time(measures, tol=0).max() / WALKERS


def turn() -> tuple[float, list[float]]:
    begin = time.perf_counter()
    sampler.run_mcmc(None, TURN, store=False)
    return 1000 * steps_a_draw * (time.perf_counter() - begin) / TURN, list(medians)


serve(turn)
