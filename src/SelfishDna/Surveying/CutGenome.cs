using System.Buffers;
using SelfishDna.Formats;
using static SelfishDna.Formats.ChosenRepeats;

namespace SelfishDna.Surveying;

/// <summary>All families of a genome, cut in one pass over it. Only their places and flanks stay in memory.</summary>
internal sealed class CutGenome : IDisposable
{
    private const string SimpleRepeats = "of simple repeats or low complexity";

    /// <summary>A longer row is no copy of a repeat, and would not fit an array with its neighbours.</summary>
    private const int LongestCopy = 1 << 29;

    private readonly Dictionary<string, CutFamily> familyOfName = [];
    private readonly bool dropDuplicated;

    /// <param name="genome">The genome's file.</param>
    /// <param name="annotation">The annotation's, which is read twice.</param>
    /// <param name="scratch">A file for the letters.</param>
    /// <param name="settings">Which rows to take, and the memory.</param>
    /// <param name="warn">Told the warnings.</param>
    public CutGenome(string genome, string annotation, string scratch, SurveySettings settings, Action<string> warn)
    {
        RepeatSelection selection = settings.Selection.ForAnalysis();
        dropDuplicated = selection.DropDuplicated == true;
        using var file = new InputFile(genome, warn);
        var reader = SequenceReader.Of(file);
        bool more = reader.NextRecord();

        var kinds = new RepeatKinds(annotation);
        Memory = new(settings.MaxMemory, kinds.Rows, dropDuplicated);
        var chosen = new ChosenRepeats(annotation, selection, warn);
        if (chosen.Rows == 0 && !selection.AllowEmpty)
        {
            throw new InputException(chosen.File, null, "the annotation lists no repeats", "Check the step that wrote it");
        }

        CutFamily[] families = Group(chosen, kinds, settings);
        Letters = new(scratch, MemoryPlan.BlockSize(families.Count(family => family.IsStored)));
        try
        {
            settings.Progress?.Report(new(0, Invariant($"cutting the copies of {families.Length} families from the genome")));
            var matcher = new GenomeMatcher(file, chosen);
            for (int number = 0; more; more = reader.NextRecord())
            {
                OnSequence[] matches = matcher.Match(reader.Name, reader.Header);
                long length = Cut(reader, number++, matches, chosen.File);
                matcher.CheckLength(matches, length);
                Bases += length;
            }

            matcher.Finish();
            Letters.Finish();
        }
        catch
        {
            Letters.Dispose();
            throw;
        }

        Families = Array.FindAll(families, family => family.Places.Count > 0);
        Rows = chosen.Rows;
        LeftOut =
        [
            .. chosen
                .Dropped.Where(pair => pair.Value > 0)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
                .Select(pair => (pair.Key, pair.Value)),
        ];
        if (OnAlternateLoci > 0)
        {
            file.Warn(
                null,
                Invariant($"{OnAlternateLoci} copies lie on alternate haplotypes or patches, where they repeat the primary assembly's; ")
                    + "exclude these sequences, as with '*_alt,*_fix'"
            );
        }
    }

    public IReadOnlyList<CutFamily> Families { get; }

    public LetterStore Letters { get; }

    public MemoryPlan Memory { get; }

    /// <summary>The length of the genome, with its gaps.</summary>
    public long Bases { get; }

    public long Rows { get; }

    /// <summary>How many rows are in no family, for each reason.</summary>
    public IReadOnlyList<(string Reason, long Rows)> LeftOut { get; }

    private long OnAlternateLoci { get; set; }

    public void Dispose() => Letters.Dispose();

    private CutFamily[] Group(ChosenRepeats chosen, RepeatKinds kinds, SurveySettings settings)
    {
        foreach (OnSequence sequence in chosen.Sequences)
        {
            chosen.Drop(SimpleRepeats, sequence.Pieces.RemoveAll(piece => kinds.IsSimple(piece.Name)));
        }

        // Overlaps between families do no harm, and each family tells of its own.
        Overlaps.Resolve(chosen, null);
        Dictionary<string, CutFamily> families = [];
        foreach (Piece piece in chosen.Sequences.SelectMany(sequence => sequence.Pieces))
        {
            if (!familyOfName.TryGetValue(piece.Name, out CutFamily? family))
            {
                (string name, string type, string superfamily) = kinds.FamilyOf(piece.Name, settings.Grouping);
                families.TryAdd(name, new(name, type, superfamily));
                familyOfName[piece.Name] = family = families[name];
            }

            family.Annotated++;
        }

        foreach (CutFamily family in families.Values)
        {
            family.IsStored = family.Annotated >= settings.MinCopies && !family.IsSatellite;
            family.Places.Capacity = family.Annotated;
        }

        return [.. families.Values];
    }

    /// <summary>Cuts the copies of the reader's record, and returns its length.</summary>
    private long Cut(SequenceReader reader, int number, OnSequence[] matches, string annotation)
    {
        (int, string) sequence = (number, Array.Exists(matches, match => match.Name == reader.Header) ? reader.Header : reader.Name);
        List<(CutFamily Family, int Copy)> stored = [];
        foreach (Piece piece in matches.SelectMany(match => match.Pieces).OrderBy(piece => piece.Start))
        {
            CutFamily family = familyOfName[piece.Name];
            if (piece.Length > LongestCopy)
            {
                throw new InputException(annotation, piece.Line, "a copy is longer than 2^29 bases", "Check the annotation's columns");
            }

            family.Places.Add(new(sequence, piece.Start, (int)piece.Length, piece.Strand, piece.Name, piece.Line));
            if (family.IsStored)
            {
                stored.Add((family, family.Places.Count - 1));
            }
        }

        OnAlternateLoci += AlternateLoci.Includes(reader.Header) ? stored.Count : 0;
        IEnumerable<Place> places = stored.Select(copy => copy.Family.Places[copy.Copy]);
        FlankCutter? flanks = dropDuplicated
            ? new(reader.Name, matches.SelectMany(match => match.Annotated), places.Select(place => (place.Start, place.End)))
            : null;
        long length = Store(reader, stored, flanks);
        foreach ((CutFamily family, int copy) in flanks is null ? [] : stored)
        {
            Place place = family.Places[copy];
            family.Flanks.Add(flanks!.Cut(place.Start, place.End, place.Strand));
        }

        return length;
    }

    /// <summary>Streams a record, and stores each copy as soon as its last letter has come. The copies are sorted by start.</summary>
    private long Store(SequenceReader reader, List<(CutFamily Family, int Copy)> copies, FlankCutter? flanks)
    {
        List<(CutFamily Family, int Copy, ArrayBufferWriter<byte> Letters)> open = [];
        long read = 0;
        int next = 0;
        for (ReadOnlySpan<byte> chunk; !(chunk = reader.ReadLetters()).IsEmpty; read += chunk.Length)
        {
            flanks?.Add(chunk);
            long end = read + chunk.Length;
            for (; next < copies.Count && copies[next].Family.Places[copies[next].Copy].Start < end; next++)
            {
                open.Add((copies[next].Family, copies[next].Copy, new()));
            }

            foreach ((CutFamily family, int copy, ArrayBufferWriter<byte> letters) in open)
            {
                Place place = family.Places[copy];
                letters.Write(chunk[(int)Math.Max(0, place.Start - read)..(int)(Math.Min(end, place.End) - read)]);
                if (place.End <= end)
                {
                    Letters.Add(family, copy, letters.WrittenSpan);
                }
            }

            open.RemoveAll(copy => copy.Family.Places[copy.Copy].End <= end);
        }

        return read;
    }
}
