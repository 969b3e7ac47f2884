using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace SelfishDna.Theory;

/// <summary>Two transforms of a spectrum at one z. They sum to (1 − z)·Σ s·n, and the smaller has the less rounding in it.</summary>
/// <param name="Present">U = Σ n(s)·(1 − z^s).</param>
/// <param name="Repeated">Σ n(s)·(z^s − 1 + s(1 − z)), to which k-mers that occur once add nothing.</param>
internal readonly record struct Transform(Complex Present, Complex Repeated);

/// <summary>
/// Follows u = 1 − E[z^(copies that show a word)], summed over each class of words, from today back to the ancestor.
/// Each lane of a vector has its own z. The method is Dormand and Prince's of order 5, in steps that are the same for every z:
/// the result is then itself a polynomial in z, and the inversion does not magnify the steps' error.
/// </summary>
internal sealed class BackwardEquation
{
    /// <summary>The weights of earlier slopes in each stage, and last those in the step.</summary>
    private static readonly double[][] Tableau =
    [
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private readonly WordClasses classes;
    private readonly double[] windows;
    private readonly (Phase Phase, int Steps)[] schedule;
    private readonly double[] whenSilenceBegan;
    private readonly int rows;

    // A state holds the real parts, the imaginary parts and, if some elements are silent, their v/(1 − z).
    private readonly bool hasSilent;

    /// <summary>The schedule runs from today backwards.</summary>
    public BackwardEquation(WordClasses classes, double[] windows, (Phase Phase, int Steps)[] schedule, double sampledFraction)
    {
        (this.classes, this.windows, rows) = (classes, windows, classes.RowEnds.Length);
        this.schedule = [.. schedule.SkipWhile(part => part.Phase.DuplicationRate == 0)];
        hasSilent = this.schedule.Any(part => part.Phase is { ActiveFraction: < 1, DuplicationRate: > 0 });

        // Without duplication the equation is linear, so the last silence is gone through once for all z.
        double[] today = new double[rows];
        Array.ForEach(classes.Matches, match => today[match] = sampledFraction);
        Lanes[] state = Integrate(today, schedule[..^this.schedule.Length], Lanes.One, Lanes.Zero);
        whenSilenceBegan = Array.ConvertAll(state[..rows], lanes => lanes[0]);
    }

    /// <summary>The transforms at as many values of 1 − z as a vector has lanes, or fewer.</summary>
    public void Solve(ReadOnlySpan<Complex> oneMinusZ, Span<Transform> results)
    {
        double[] real = new double[Lanes.Count],
            imaginary = new double[Lanes.Count];
        for (int lane = 0; lane < oneMinusZ.Length; lane++)
        {
            (real[lane], imaginary[lane]) = (oneMinusZ[lane].Real, oneMinusZ[lane].Imaginary);
        }

        Lanes[] state = Integrate(whenSilenceBegan, schedule, new(real), new(imaginary));
        int classCount = classes.KindOf.Length;
        for (int lane = 0; lane < oneMinusZ.Length; lane++)
        {
            Complex present = 0,
                repeated = 0;
            for (int row = 0; row < rows; row++)
            {
                var value = new Complex(state[row][lane], state[rows + row][lane]);
                present += row < classCount ? windows[classes.KindOf[row]] * value : 0;
                repeated += row < classCount ? 0 : windows[row - classCount] * value;
            }

            results[lane] = new(present, repeated);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes[] Integrate(double[] start, (Phase Phase, int Steps)[] phases, Lanes real, Lanes imaginary)
    {
        int used = (hasSilent ? 3 : 2) * rows,
            size = used + (used % 2);
        Lanes[] state = new Lanes[size],
            stage = new Lanes[size],
            slopes = new Lanes[Tableau.Length * size];
        for (int i = 0; i < used; i++)
        {
            state[i] = start[i % rows] * (i < rows ? real : i < 2 * rows ? imaginary : Lanes.One);
        }

        foreach ((Phase phase, int steps) in phases)
        {
            double length = phase.Duration / steps;
            for (int step = 0; step < steps; step++)
            {
                for (int s = 0; s < Tableau.Length; s++)
                {
                    Span<Lanes> slope = slopes.AsSpan(s * size, size);
                    Mutate(s == 0 ? state : stage, slope);
                    Duplicate(s == 0 ? state : stage, slope, phase, real, imaginary);
                    Advance(state, slopes, Tableau[s], length, stage);
                }

                (state, stage) = (stage, state);
            }
        }

        return state;
    }

    /// <summary>Two rows at a time, so that their sums overlap. The slopes are whole states, one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Advance(Lanes[] state, Lanes[] slopes, double[] weights, double length, Lanes[] stage)
    {
        fixed (Lanes* from = state, first = slopes, to = stage)
        {
            for (nint i = 0, size = state.Length; i < size; i += 2)
            {
                Lanes even = Lanes.Zero,
                    odd = Lanes.Zero;
                Lanes* slope = first + i;
                foreach (double weight in weights)
                {
                    even += weight * slope[0];
                    odd += weight * slope[1];
                    slope += size;
                }

                to[i] = from[i] + (length * even);
                to[i + 1] = from[i + 1] + (length * odd);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mutate(Lanes[] state, Span<Lanes> slope)
    {
        (int[] ends, int[] columns, double[] rates) = (classes.RowEnds, classes.Columns, classes.Rates);
        int count = ends.Length;
        bool silent = hasSilent;
        for (int row = 0, entry = 0; row < count; row++)
        {
            Lanes real = Lanes.Zero,
                imaginary = Lanes.Zero,
                chance = Lanes.Zero;
            for (int end = ends[row]; entry < end; entry++)
            {
                int column = columns[entry];
                var rate = new Lanes(rates[entry]);
                real += rate * state[column];
                imaginary += rate * state[count + column];
                if (silent)
                {
                    chance += rate * state[(2 * count) + column];
                }
            }

            slope[row] = real;
            slope[count + row] = imaginary;
            if (silent)
            {
                slope[(2 * count) + row] = chance;
            }
        }
    }

    /// <summary>Adds γ(1 − u)(δu + (1 − δ)v). What the factor 1 − u takes away is gathered in the rows after the classes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Duplicate(Lanes[] state, Span<Lanes> slope, Phase phase, Lanes real, Lanes imaginary)
    {
        (int[] kindOf, double[] perWord, int count) = (classes.KindOf, classes.PerWord, rows);
        double active = phase.GrowthRate,
            silent = phase.DuplicationRate - active;
        for (int row = 0; row < count; row++)
        {
            Lanes x = state[row],
                y = state[count + row],
                gainX = active * x,
                gainY = active * y;
            if (silent > 0)
            {
                Lanes chance = silent * state[(2 * count) + row];
                gainX += chance * real;
                gainY += chance * imaginary;
            }

            if (row < perWord.Length)
            {
                Lanes lossX = perWord[row] * ((x * gainX) - (y * gainY)),
                    lossY = perWord[row] * ((x * gainY) + (y * gainX));
                gainX -= lossX;
                gainY -= lossY;
                slope[kindOf.Length + kindOf[row]] += lossX;
                slope[count + kindOf.Length + kindOf[row]] += lossY;
            }

            slope[row] += gainX;
            slope[count + row] += gainY;
        }
    }
}
