using SelfishDna.Model;

namespace SelfishDna.Simulation;

/// <summary>Grows a genealogy whose times of insertion are given by waves, from sources that may retire.</summary>
internal static class Waves
{
    public static Genealogy Grow(SimulationSettings settings, Activity activity)
    {
        int size = (int)settings.History.Elements;
        var random = new RandomStream(settings.Seed, Purpose.Branching);
        double[] births = Births(activity, size, ref random);
        int[] parents = new int[size];
        bool[] active = new bool[size];
        var sources = new Sources();
        for (int i = 0; i < size; i++)
        {
            parents[i] = i == 0 ? -1 : sources.Pick(births[i], ref random);
            active[i] = i == 0 || random.NextDouble() < settings.History.ActiveFraction;
            if (active[i])
            {
                sources.Add(i, births[i] + (activity.SourceLifetime * random.NextExponential()));
            }
        }

        bool[] sampled = new RandomStream(settings.Seed, Purpose.Sampling).NextSubset(settings.SampleSize ?? size, size);
        Element[] elements = Burst.Prune(parents, sampled, (i, parent) => new(i, parent, births[i], active[i], sampled[i]));
        double silence = activity.Waves.Min(wave => wave.Youngest);
        return new Genealogy(elements, size, activity.Age - silence, silence);
    }

    /// <summary>Times since the ancestor arose, in rising order. The first is the ancestor's own.</summary>
    private static double[] Births(Activity activity, int size, ref RandomStream random)
    {
        double total = 0,
            age = activity.Age;
        double[] cumulative = [.. activity.Waves.Select(wave => total += wave.Weight)],
            births = new double[size];
        for (int i = 1; i < size; i++)
        {
            Wave wave = activity.Waves[random.NextIndex(cumulative)];
            births[i] = age - wave.Oldest + (random.NextDouble() * (wave.Oldest - wave.Youngest));
        }

        Array.Sort(births);
        return births;
    }

    /// <summary>The active elements. One that has retired is removed when it is next drawn.</summary>
    private sealed class Sources
    {
        private readonly List<(int Element, double Retires)> all = [];
        private (int Element, double Retires) last;

        public void Add(int element, double retires)
        {
            all.Add((element, retires));
            last = retires > last.Retires ? all[^1] : last;
        }

        /// <summary>Any source that is active at a time, or else the last to retire. Times must not fall from call to call.</summary>
        public int Pick(double time, ref RandomStream random)
        {
            if (last.Retires <= time)
            {
                return last.Element;
            }

            while (true)
            {
                int index = random.Next(all.Count);
                if (all[index].Retires > time)
                {
                    return all[index].Element;
                }

                all[index] = all[^1];
                all.RemoveAt(all.Count - 1);
            }
        }
    }
}
