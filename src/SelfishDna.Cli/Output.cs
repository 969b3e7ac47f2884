using Microsoft.Win32.SafeHandles;
using SelfishDna.Formats;

namespace SelfishDna.Cli;

/// <summary>Where a result goes: a file, or standard output. It is checked against the inputs when made, before any work.</summary>
internal sealed class Output
{
    private readonly string? path;

    public Output(string? path, params IEnumerable<string?> inputs)
    {
        this.path = path == "-" ? null : path;
        if (inputs.Count(input => input == "-") > 1)
        {
            throw new ParameterException("'-'", "is given twice, and standard input can be read only once.");
        }

        if (this.path is not null)
        {
            OutputFile.Check(this.path, inputs.OfType<string>());
        }
    }

    public void Write(Action<Stream> write)
    {
        if (path is not null)
        {
            OutputFile.Write(path, write);
            return;
        }

        using Stream stream = StandardOutput();
        write(stream);
    }

    public void WriteText(Action<TextWriter> write) => Write(stream => OutputFile.WriteText(stream, write));

    /// <summary>For a result that is written while its input is still being read: standard output gets it only once it is whole.</summary>
    public void WriteWhole(Action<Stream> write)
    {
        if (path is not null)
        {
            Write(write);
            return;
        }

        // Deleted while it is open, so that nothing is left however the program ends.
        string name = Path.GetTempFileName();
        using var spool = new FileStream(name, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(name);
        write(spool);
        spool.Position = 0;
        Write(spool.CopyTo);
    }

    /// <summary>The console's stream hides a closed pipe, and the work would go on; a file stream reports it.</summary>
    private static Stream StandardOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var pipe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }
        }

        return Console.OpenStandardOutput();
    }
}
