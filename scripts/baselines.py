"""The plain methods that the benchmark races against. They share no code with asymkit's solvers."""

import mpmath
import numpy as np
import scipy.linalg
from scipy.optimize import fsolve

UNIT = 0.00184


def mpmath_newton(guess: list[float], stretch: float, energy: str, digits: int) -> mpmath.mpf:
    """F, by collocation with dense mpmath matrices, from F and the sine coefficients of θ in `guess`."""
    size = len(guess)
    with mpmath.workdps(digits + 5):
        r, x, target = mpmath.mpf(stretch), mpmath.matrix(guess), mpmath.mpf(energy) * mpmath.mpf(str(UNIT))
        angles = [mpmath.pi * j / size for j in range(size + 1)]
        metric = [(1 + r * r + 2 * r * mpmath.cos(w)) / (1 - r * r) for w in angles]
        sines = [[mpmath.sin(k * w) for k in range(size)] for w in angles]
        cosines = [[mpmath.cos(k * w) - (-r) ** k for k in range(size)] for w in angles]
        for _ in range(10):
            defect, jacobian, f = mpmath.matrix(size, 1), mpmath.matrix(size, size), x[0]
            for j, m in enumerate(metric):
                rates = [-2 * mpmath.pi * k * m * s for k, s in enumerate(sines[j])]
                theta, q, slope = (
                    mpmath.fdot(sines[j], x),
                    mpmath.exp(mpmath.fdot(cosines[j], x)),
                    mpmath.fdot(rates, x),
                )
                cos, sin, weight = (mpmath.cos(theta), mpmath.sin(theta), 1 / (m * size * (1 if 0 < j < size else 2)))
                density = f**4 * (1 - q * q) * ((3 - q * q) * cos - 2 * q) / (8 * q)
                by_angle = -(f**4) * (1 - q * q) * (3 - q * q) * sin / (8 * q)
                by_log = f**4 * (4 * q**3 + (3 * q**4 - 4 * q * q - 3) * cos) / (8 * q)
                defect[0] += weight * density
                jacobian[0, 0] += weight * 4 * density / f
                for k in range(1, size):
                    jacobian[0, k] += weight * (by_angle * sines[j][k] + by_log * cosines[j][k])
                if 0 < j < size:
                    speed = f * f * q**3
                    defect[j], jacobian[j, 0] = speed * slope + sin, 2 * speed * slope / f
                    for k in range(1, size):
                        jacobian[j, k] = speed * (3 * slope * cosines[j][k] + rates[k]) + cos * sines[j][k]
            defect[0] -= target
            step = mpmath.lu_solve(jacobian, defect)
            x -= step
            if mpmath.norm(step) < mpmath.mpf(10) ** (-digits // 2 - 1):
                return x[0]
    raise ArithmeticError("Newton's method did not converge")


class Collocation:
    """The paper's discretisation: values at evenly spaced points, with derivatives by FFT."""

    def __init__(self, points: int = 1024) -> None:
        self.phi = np.arange(points) / points - 0.5
        self.k = np.fft.fftfreq(points, 1 / points)
        self.k[points // 2] = 0

    def d(self, values: np.ndarray) -> np.ndarray:
        return np.fft.ifft(2j * np.pi * self.k * np.fft.fft(values)).real

    def hilbert(self, values: np.ndarray) -> np.ndarray:
        return np.fft.ifft(1j * np.sign(self.k) * np.fft.fft(values)).real

    def _terms(self, theta: np.ndarray, q: np.ndarray, slope: np.ndarray, f: complex) -> np.ndarray:
        # With no slope at the crest and the trough, θ must vanish there, so the wave cannot slide.
        slope = np.where(np.arange(len(q)) % (len(q) // 2), slope, 0)
        energy = f**4 * (1 - q * q) * ((3 - q * q) * np.cos(theta) - 2 * q) / (8 * q)
        return np.append(f * f * q * q * slope + np.sin(theta), energy.mean() / UNIT)

    def base(self, energy: float) -> tuple[np.ndarray, ...]:
        """θ0, q0, F0, θ1, q1 and F1, by two calls of fsolve."""

        def stokes(x: np.ndarray) -> np.ndarray:
            q = np.exp(self.hilbert(x[:-1]))
            return self._terms(x[:-1], q, self.d(q), x[-1]) - np.append(0 * q, energy)

        guess = np.append(-0.38 * np.sqrt(energy) * np.sin(2 * np.pi * self.phi), (2 * np.pi) ** -0.5)
        x = fsolve(stokes, guess, xtol=1e-13, full_output=True)[0]
        theta, q, f = x[:-1], np.exp(self.hilbert(x[:-1])), x[-1]
        slope, turn = self.d(q), self.d(theta)
        capillary = (1 - np.cos(theta)) / q + f * f * turn * ((2 - q * q) * np.cos(theta) - q) / 2
        forcing = np.append(-q * self.d(q * turn), capillary.mean() / UNIT)

        def correction(v: np.ndarray) -> np.ndarray:
            speed, h = q * self.hilbert(v[:-1]), 1e-30j
            return (
                self._terms(theta + h * v[:-1], q + h * speed, slope + h * self.d(speed), f + h * v[-1]).imag / 1e-30
                + forcing
            )

        v = fsolve(correction, 0 * x, xtol=1e-13, full_output=True)[0]
        return theta, q, f, v[:-1], q * self.hilbert(v[:-1]), v[-1]

    def sweep(self, base: tuple[np.ndarray, ...], bonds: np.ndarray) -> np.ndarray:
        """q̄ at the trough. One complex LU serves a = ±1, which is eight times cheaper than the paper's system."""
        theta, q, f, theta1, q1, f1 = base
        cos, sin, slope, size = np.cos(theta), np.sin(theta), self.d(q), len(q)
        first = scipy.linalg.circulant(self.d(np.eye(1, size)[0]))
        second = first @ first
        sides = np.column_stack([-q * q * self.d(self.d(theta1)), 2 * f * q * q * slope]).astype(complex)
        tension = -f * f * (q + (q * q - 2) * cos) / 2
        weight = (
            f**4 * (4 * q**3 + (3 * q**4 - 4 * q * q - 3) * cos + 1j * (1 - q * q) * (q * q - 3) * sin) / (8 * q * q)
        )
        corner = np.mean(f**3 * (q * q - 1) * (2 * q + (q * q - 3) * cos) / (2 * q))
        drift = q * self.d(theta) - 1j * slope - 2 * f * f * q * q1 - 2 * f * f1 * q * q
        troughs = []
        for b in bonds:
            matrix = (1j * b * (q + b * q1))[:, None] * second + (b * drift - f * f * q * q)[:, None] * first
            matrix[np.diag_indices(size)] -= 2 * f * f * q * slope + 1j * cos / q
            forced, response = scipy.linalg.lu_solve(scipy.linalg.lu_factor(matrix, True, False), sides).T
            row = (weight - b * 1j * self.d(tension / q)) / size
            change = (
                -b * b * ((row @ forced).real + np.mean(tension * self.d(theta1))) / (corner + (row @ response).real)
            )
            troughs.append((b * b * forced[0] + change * response[0]).real)
        return np.array(troughs)
