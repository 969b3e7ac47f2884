using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SelfishDna.Inference.Dating;

/// <summary>Arithmetic on rows whose length is a multiple of 16, and so of every vector's.</summary>
internal static class Floats
{
    /// <summary>Smaller values would be denormal after a product, and those are slow.</summary>
    private const float LeastExponent = -40;

    /// <summary>Larger values would overflow in a sum.</summary>
    private const float LargestExponent = 70;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<float> target, ReadOnlySpan<float> row, float factor)
    {
        Span<Vector<float>> targets = MemoryMarshal.Cast<float, Vector<float>>(target);
        ReadOnlySpan<Vector<float>> rows = MemoryMarshal.Cast<float, Vector<float>>(row);
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] += rows[i] * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<float> row, float factor)
    {
        foreach (ref Vector<float> value in MemoryMarshal.Cast<float, Vector<float>>(row))
        {
            value *= factor;
        }
    }

    /// <summary>Replaces each x by weight × exp(x − the largest), and returns that largest x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float WeightedExp(Span<float> logs, ReadOnlySpan<float> weights)
    {
        Span<Vector<float>> values = MemoryMarshal.Cast<float, Vector<float>>(logs);
        ReadOnlySpan<Vector<float>> factors = MemoryMarshal.Cast<float, Vector<float>>(weights);
        Vector<float> maxima = values[0];
        foreach (Vector<float> value in values)
        {
            maxima = Vector.MaxNative(maxima, value);
        }

        float largest = maxima[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
        {
            largest = float.MaxNative(largest, maxima[lane]);
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = factors[i] * Vector.Exp(Vector.MaxNative(values[i] - new Vector<float>(largest), new(LeastExponent)));
        }

        return largest;
    }

    /// <summary>Adds weight × exp(x) to each target, and returns the total added. The weights repeat along the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float AddWeightedExp(Span<float> target, ReadOnlySpan<float> logs, ReadOnlySpan<float> weights)
    {
        Span<Vector<float>> targets = MemoryMarshal.Cast<float, Vector<float>>(target);
        ReadOnlySpan<Vector<float>> values = MemoryMarshal.Cast<float, Vector<float>>(logs),
            factors = MemoryMarshal.Cast<float, Vector<float>>(weights);
        Vector<float> total = Vector<float>.Zero;
        for (int i = 0; i < targets.Length; i++)
        {
            Vector<float> term =
                factors[i % factors.Length] * Vector.Exp(Vector.ClampNative(values[i], new(LeastExponent), new(LargestExponent)));
            targets[i] += term;
            total += term;
        }

        return Vector.Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(ReadOnlySpan<float> row)
    {
        Vector<float> sum = Vector<float>.Zero;
        foreach (Vector<float> value in MemoryMarshal.Cast<float, Vector<float>>(row))
        {
            sum += value;
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Dot(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        ReadOnlySpan<Vector<float>> firsts = MemoryMarshal.Cast<float, Vector<float>>(first),
            seconds = MemoryMarshal.Cast<float, Vector<float>>(second);
        Vector<float> sum = Vector<float>.Zero;
        for (int i = 0; i < firsts.Length; i++)
        {
            sum += firsts[i] * seconds[i];
        }

        return Vector.Sum(sum);
    }

    /// <summary>The sum of some distributions of age.</summary>
    public static float[] Total(IEnumerable<float[]> rows)
    {
        float[] total = new float[AgeGrid.Size];
        foreach (float[] row in rows)
        {
            AddScaled(total, row, 1);
        }

        return total;
    }

    /// <summary>Scales a row to a sum of 1, unless it is all zeros.</summary>
    public static float[] Normalise(float[] row)
    {
        float sum = Sum(row);
        Scale(row, sum > 0 ? 1 / sum : 0);
        return row;
    }
}
