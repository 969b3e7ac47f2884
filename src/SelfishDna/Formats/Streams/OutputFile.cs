using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;

namespace SelfishDna.Formats;

/// <summary>Writes a file whole or not at all: to a temporary name beside it, then renamed. A name that ends in .gz is compressed.</summary>
public static class OutputFile
{
    private static readonly ConcurrentDictionary<string, bool> Unfinished = [];

    /// <summary>Refuses, before any work is done, an output that is one of the inputs or cannot be a file.</summary>
    /// <exception cref="InputException">The output is refused.</exception>
    public static void Check(string path, IEnumerable<string> inputs)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException(path, null, "the output is not the name of a file", "Name a file");
        }

        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        string target = Resolve(path);
        if (
            !IsDevice(target)
            && inputs.Any(input => input.Length > 0 && Resolve(input == "-" ? "/dev/stdin" : input).Equals(target, comparison))
        )
        {
            throw new InputException(path, null, "the output would overwrite an input or another output", "Choose another name");
        }

        for (
            string? folder = Path.GetDirectoryName(target);
            folder is not null && !Directory.Exists(folder);
            folder = Path.GetDirectoryName(folder)
        )
        {
            if (File.Exists(folder))
            {
                throw new InputException(path, null, "a file stands where the output's folder should be", "Choose another name");
            }
        }
    }

    /// <summary>Writes bytes, making the folder if need be. If <paramref name="write"/> throws, what was at the path stays.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        string target = Resolve(path);
        bool compress = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        if (OpenInPlace(path, target) is { } device)
        {
            Fill(device, compress, write);
            return;
        }

        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        string temporary = Path.Combine(folder, $".selfishdna-{Guid.NewGuid():N}.tmp");
        Unfinished[temporary] = true;
        try
        {
            Fill(new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete), compress, write);
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
            Unfinished.TryRemove(temporary, out _);
        }
    }

    /// <summary>Writes UTF-8 text in the same way.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream => WriteText(stream, write));

    /// <summary>Writes UTF-8 text without a byte-order mark and with LF line ends to a stream, which stays open.</summary>
    public static void WriteText(Stream output, Action<TextWriter> write)
    {
        var writer = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
        writer.Flush();
    }

    /// <summary>Deletes the temporary files of writes under way: for a program that is about to end on a signal.</summary>
    public static void DiscardUnfinished()
    {
        foreach (string temporary in Unfinished.Keys)
        {
            File.Delete(temporary);
        }
    }

    private static void Fill(FileStream file, bool compress, Action<Stream> write)
    {
        using Stream stream = compress ? new GZipStream(file, CompressionLevel.Optimal) : file;
        write(stream);
    }

    /// <summary>A device or a named pipe is written to as it is: renaming over it would replace it.</summary>
    private static FileStream? OpenInPlace(string path, string target)
    {
        if (!IsDevice(target) && new FileInfo(target) is not { Exists: true, Length: 0 })
        {
            return null;
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (IsDevice(target) || !stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    private static bool IsDevice(string target) => target.Split('/') is ["", "dev" or "proc", not "shm", ..];

    /// <summary>The full path with every symbolic link followed.</summary>
    private static string Resolve(string path, int links = 0)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        string folder = Resolve(parent, links),
            direct = Path.Combine(folder, Path.GetFileName(full));
        return links < 16 && new FileInfo(direct).LinkTarget is { } link
            ? Resolve(Path.Combine(folder, link), links + 1)
            : direct;
    }
}
