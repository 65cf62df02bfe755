namespace CtsFast.Carma;
internal static class SpectralPeaks { public static double[] Find(Climb first) => []; }
