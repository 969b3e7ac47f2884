using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using SelfishDna.Formats;

namespace SelfishDna.Surveying;

/// <summary>A copy's age and source, small enough to hold for a whole genome. Sources count from 1, and 0 is no age.</summary>
internal readonly record struct CopyAge(double Age, double Low, double High, long Source);

/// <summary>
/// A survey's folder while it is being written. Each finished family leaves a checkpoint in it, under a key that stands for all
/// that its result depends on.
/// </summary>
internal sealed partial class SurveyFolder : IDisposable
{
    private const string Families = "families";

    /// <summary>Short enough for any file system, and long enough for the names that RepeatModeler and EDTA give.</summary>
    private const int LongestStem = 60;

    private static readonly JsonSerializerOptions Json = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly string root,
        work;
    private readonly FileStream claim;
    private readonly bool isNew;

    /// <exception cref="InputException">Another survey is writing there.</exception>
    public SurveyFolder(string path)
    {
        (root, isNew) = (path, !Directory.Exists(path));
        work = Directory.CreateDirectory(Path.Combine(path, "checkpoint")).FullName;
        string lockFile = Scratch("lock");
        try
        {
            claim = new(lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(lockFile))
        {
            throw new InputException(path, null, "another survey is writing to this folder", "Wait for it, or choose another folder");
        }

        DeleteUnfinished(root);
        DeleteUnfinished(work);
        if (Directory.Exists(PathOf("figures")))
        {
            DeleteUnfinished(PathOf("figures"));
        }
    }

    /// <summary>A folder for each name. It is the name itself if that is harmless everywhere, even where case is ignored.</summary>
    public static Dictionary<string, string> FoldersOf(IReadOnlyList<string> names)
    {
        var alike = names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
        return names.ToDictionary(
            name => name,
            name =>
            {
                string stem = Unsafe().Replace(name[..Math.Min(name.Length, LongestStem)], "_");
                return stem == name && alike[name] == 1 && !Reserved().IsMatch(name)
                    ? $"{Families}/{name}"
                    : $"{Families}/{stem.Replace('.', '_')}~{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 6)}";
            }
        );
    }

    public string Scratch(string name) => Path.Combine(work, name);

    public string PathOf(string relative) => Path.Combine(root, relative);

    /// <summary>What an interrupted survey saved under the key, if the family's files are still there.</summary>
    public (SurveyedFamily Family, byte[] Ages)? Restore(string key)
    {
        try
        {
            using FileStream file = File.OpenRead(Scratch(key + ".json"));
            return JsonSerializer.Deserialize<Saved>(file, Json) is { Family: not null, Ages: not null, Files: not null } saved
                && saved.Files.SequenceEqual(FilesOf(saved.Family))
                ? (saved.Family, saved.Ages)
                : null;
        }
        catch (Exception error) when (error is FileNotFoundException or JsonException)
        {
            return null;
        }
    }

    public void Save(string key, SurveyedFamily family, byte[] ages) =>
        OutputFile.Write(Scratch(key + ".json"), file => JsonSerializer.Serialize(file, new Saved(family, ages, FilesOf(family)), Json));

    /// <summary>Makes a family's folder, without the files of an earlier survey, and returns its path.</summary>
    public string Prepare(string folder)
    {
        string path = Directory.CreateDirectory(PathOf(folder)).FullName;
        DeleteFamily(path);
        return path;
    }

    /// <summary>Deletes the files of the families that an earlier survey dated and this one did not, which would pass for its own.</summary>
    public void DeleteOtherFamilies(IEnumerable<SurveyedFamily> families)
    {
        HashSet<string> kept = new(families.Select(family => Path.GetFileName(family.Folder ?? "")), StringComparer.OrdinalIgnoreCase);
        string[] folders = Directory.Exists(PathOf(Families)) ? Directory.GetDirectories(PathOf(Families)) : [];
        bool IsOther(string folder) => !kept.Contains(Path.GetFileName(folder)) && new DirectoryInfo(folder).LinkTarget is null;
        foreach (string folder in folders.Where(IsOther).Where(HoldsOurAges))
        {
            DeleteFamily(folder);
            DeleteIfEmpty(folder);
        }
    }

    /// <summary>Deletes the checkpoints, once all is written.</summary>
    public void Finish()
    {
        foreach (string file in Directory.GetFiles(work).Where(file => CheckpointName().IsMatch(Path.GetFileName(file))))
        {
            File.Delete(file);
        }
    }

    public void Dispose()
    {
        claim.Dispose();
        DeleteIfEmpty(work);
        if (isNew)
        {
            DeleteIfEmpty(root);
        }
    }

    /// <summary>Tells a family's folder from one of the user's that happens to hold files of the same names.</summary>
    private static bool HoldsOurAges(string folder) =>
        Path.Combine(folder, "ages.tsv") is var ages
        && File.Exists(ages)
        && File.ReadLines(ages).FirstOrDefault("").StartsWith("# selfishdna ages,", StringComparison.Ordinal);

    private static void DeleteFamily(string folder)
    {
        DeleteUnfinished(folder);
        foreach (string name in FamilyFiles.Names)
        {
            File.Delete(Path.Combine(folder, name));
        }
    }

    private static void DeleteIfEmpty(string folder)
    {
        if (!Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    /// <summary>A kill leaves the temporary files of the writes that were under way.</summary>
    private static void DeleteUnfinished(string folder) => Array.ForEach(Directory.GetFiles(folder, ".selfishdna-*.tmp"), File.Delete);

    [GeneratedRegex(@"^[.-]|[^A-Za-z0-9_.-]|\.\z")]
    private static partial Regex Unsafe();

    /// <summary>The names of Windows' devices.</summary>
    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Reserved();

    [GeneratedRegex(@"^[0-9a-f]{64}\.json$")]
    private static partial Regex CheckpointName();

    private string[] FilesOf(SurveyedFamily family) =>
        family.Folder is { } folder && new DirectoryInfo(PathOf(folder)) is { Exists: true } files
            ? [.. files.GetFiles().Select(file => Invariant($"{file.Name} {file.Length}")).Order(StringComparer.Ordinal)]
            : [];

    private sealed record Saved(SurveyedFamily Family, byte[] Ages, string[] Files);
}
