using SelfishDna.Alignment;
using SelfishDna.Formats;
using SelfishDna.Model;
using SelfishDna.Sequences;
using SelfishDna.Spectra;
using SelfishDna.Theory;

namespace SelfishDna.Inference;

/// <summary>From spectra to the data of a fit. They show how many copies there are and how long, but not where each lies.</summary>
internal static class ObservedSpectra
{
    /// <summary>Copies are whole if their mean length is within this share of the ancestor's, which leaves room for indels.</summary>
    private const double WholeWithin = 0.03;

    /// <summary>Spectra of copies that are this many times as long as the ancestor are not of its family.</summary>
    private const double Overlong = 1.5;

    public static Observation Of(SpectrumTable table, FitSettings given)
    {
        if (given.MeasureMutation == true)
        {
            throw new ParameterException("mutation", "cannot be measured on spectra. Give the copies, or leave it out.");
        }

        List<string> notes = [];
        FitSettings settings = given with { Ancestor = ChooseAncestor(given, notes) };
        Ancestor ancestor = settings.Ancestor;
        Spectrum[] spectra = Usable(table, ancestor);
        double copies = CopyLayout.CopiesIn(spectra[0], spectra[1]),
            bases = spectra[0].Mass + (copies * (spectra[0].K - 1));
        if (copies < 0.5 || bases > Overlong * copies * ancestor.Length)
        {
            throw new InputException(
                null,
                null,
                $"the spectra do not add up to copies as long as the ancestor {ancestor.Name}",
                "Give whole spectra of one family's copies, and its consensus as the ancestor"
            );
        }

        long count = (long)Math.Round(copies);
        int used = Observation.CopiesToUse(settings, count, bases, notes);
        MutationPrior mutation = settings.AssumedMutation() is { } model ? MutationPrior.Assumed(model) : MutationPrior.Unknown;
        bool whole = Math.Abs((bases / copies / ancestor.Length) - 1) <= WholeWithin;
        notes.Add(
            whole ? "Spectra do not show where a copy lies on the ancestor. These have its length, and were taken to be whole."
            : "Spectra do not show where a fragment lies on the ancestor. All were taken to be cut at the 5' end."
        );
        return new Observation
        {
            Settings = settings,
            Origin = given.GivenAncestors is null ? AncestorOrigin.Default : AncestorOrigin.Given,
            Core = ancestor,
            Mutation = mutation,
            Copies = count,
            AllSpectra = new(spectra),
            Spectra = [.. spectra.Select(spectrum => Thinning.Sample(spectrum, (double)used / count))],
            Layout =
                whole && !mutation.IsPlain
                    ? [.. Enumerable.Repeat((0, ancestor.Length), used)]
                    : CopyLayout.FromWindows(spectra, used, ancestor.Length),
            Notes = notes,
            Canonical = table.Canonical,
            Doubt = whole
                ? null
                : Invariant($"the copies have a mean of {bases / copies:F0} bases and the ancestor has {ancestor.Length}, ")
                    + "and spectra do not show which part each covers. Give the copies themselves",
        };
    }

    private static Ancestor ChooseAncestor(FitSettings settings, List<string> notes)
    {
        if (settings.GivenAncestors is not { } library)
        {
            notes.Add("Spectra do not show the ancestor. It was taken to be AluSx.");
            return Ancestor.AluSx;
        }

        SequenceRecord record =
            library.FirstOrDefault(record =>
                settings.AncestorNames.Contains(record.Name.Split('#')[0], StringComparer.OrdinalIgnoreCase)
            ) ?? library[0];
        if (library.Count > 1)
        {
            notes.Add(
                Invariant($"Spectra cannot be matched to a library. Of its {library.Count} records, {record.Name} was taken.")
            );
        }

        return new Ancestor(record.Name, record.Letters);
    }

    private static Spectrum[] Usable(SpectrumTable table, Ancestor ancestor)
    {
        Spectrum[] spectra = [.. table.Spectra.Where(s => s.K >= 1 && s.K <= ancestor.Length && s.Mass > 0).OrderBy(s => s.K)];
        return spectra.Length >= 3 && spectra.DistinctBy(s => s.K).Count() == spectra.Length
            ? spectra
            : throw new InputException(
                null,
                null,
                "a fit needs one spectrum each for at least three k, none longer than the ancestor",
                "Count with -k 5:90:5, or give the sequences"
            );
    }
}
