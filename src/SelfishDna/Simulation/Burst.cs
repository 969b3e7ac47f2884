using System.Buffers;
using System.Runtime.CompilerServices;
using SelfishDna.Model;

namespace SelfishDna.Simulation;

/// <summary>Grows a genealogy by kinetic Monte Carlo, and prunes it to a sample.</summary>
internal static class Burst
{
    public static Genealogy Grow(SimulationSettings settings)
    {
        History history = settings.History;
        ParameterException.Require(
            history.Elements <= Limits.Elements,
            history.Elements,
            "elements",
            Invariant($"at most {Limits.Elements} in a simulation")
        );
        ParameterException.Require(
            !(settings.SampleSize > history.Elements),
            settings.SampleSize,
            "sample",
            Invariant($"at most the number of elements, {history.Elements}")
        );

        if (settings.Activity is { } activity)
        {
            return Waves.Grow(settings, activity);
        }

        (int[] parents, double[] births, bool[] active, int size) = Branch(settings);
        double last = births[size - 1];
        double scale = settings.StopRule == StopRule.Rescaled && size > 1 ? history.BurstDuration / last : 1;
        double duration = settings.StopRule == StopRule.FixedCount ? last : history.BurstDuration;
        bool[] sampled = new RandomStream(settings.Seed, Purpose.Sampling).NextSubset(
            Math.Min(size, settings.SampleSize ?? size),
            size
        );
        Element[] elements = Prune(parents, sampled, (i, parent) =>
            new(i, parent, Math.Min(duration, births[i] * scale), active[i], sampled[i])
        );
        Return(parents);
        Return(births);
        Return(active);
        return new Genealogy(elements, size, duration, history.SilentDuration);
    }

    /// <summary>A fit grows hundreds of whole families to keep a sample of each, and fresh memory would cost more than the growing.</summary>
    private static T[] Rent<T>(int length) => ArrayPool<T>.Shared.Rent(length);

    private static void Return<T>(T[] array) => ArrayPool<T>.Shared.Return(array);

    private static void Enlarge<T>(ref T[] array, int length)
    {
        T[] larger = Rent<T>(length);
        array.CopyTo(larger, 0);
        Return(array);
        array = larger;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Parents, double[] Births, bool[] Active, int Size) Branch(SimulationSettings settings)
    {
        History history = settings.History;
        bool fixedTime = settings.StopRule == StopRule.FixedTime,
            allActive = history.ActiveFraction == 1;
        double rate = history.DuplicationRate,
            end = fixedTime ? history.BurstDuration : double.PositiveInfinity,
            time = 0;
        int capacity = (int)history.Elements,
            size = 1;
        int[] parents = Rent<int>(capacity);
        double[] births = Rent<double>(capacity);
        bool[] active = Rent<bool>(capacity);
        List<int> sources = [0];
        (parents[0], births[0], active[0]) = (-1, 0, true);

        var random = new RandomStream(settings.Seed, Purpose.Branching);
        while (fixedTime || size < capacity)
        {
            int count = allActive ? size : sources.Count;
            time += random.NextExponential() / (rate * count);
            if (time >= end)
            {
                break;
            }

            if (size == capacity)
            {
                ParameterException.Require(
                    size < Limits.Elements,
                    history.Elements,
                    "elements",
                    Invariant($"smaller: at a fixed time this family grew past {Limits.Elements}")
                );
                capacity = (int)Math.Min(Limits.Elements, 2L * capacity);
                Enlarge(ref parents, capacity);
                Enlarge(ref births, capacity);
                Enlarge(ref active, capacity);
            }

            int source = random.Next(count);
            parents[size] = allActive ? source : sources[source];
            births[size] = time;
            active[size] = allActive || random.NextDouble() < history.ActiveFraction;
            if (active[size] && !allActive)
            {
                sources.Add(size);
            }

            size++;
        }

        return (parents, births, active, size);
    }

    /// <summary>Keeps the sampled elements and their ancestors, depth first. A parent always has a lower number than its child.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Element[] Prune(ReadOnlySpan<int> parents, ReadOnlySpan<bool> sampled, Func<int, int, Element> describe)
    {
        // First the size of each kept subtree; then, in the same slot, the place for the element's next child.
        int[] slots = Rent<int>(sampled.Length),
            places = Rent<int>(sampled.Length);
        Array.Clear(slots);
        for (int i = sampled.Length - 1; i > 0; i--)
        {
            if (sampled[i] || slots[i] > 0)
            {
                slots[parents[i]] += ++slots[i];
            }
        }

        var elements = new Element[slots[0] + 1];
        (elements[0], places[0], slots[0]) = (describe(0, -1), 0, 1);
        for (int i = 1; i < sampled.Length; i++)
        {
            if (slots[i] > 0)
            {
                int place = places[i] = slots[parents[i]];
                slots[parents[i]] += slots[i];
                slots[i] = place + 1;
                elements[place] = describe(i, places[parents[i]]);
            }
        }

        Return(slots);
        Return(places);
        return elements;
    }
}
