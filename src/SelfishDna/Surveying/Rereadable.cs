using SelfishDna.Formats;

namespace SelfishDna.Surveying;

/// <summary>Lets an input be read twice, even if it comes through a pipe.</summary>
internal static class Rereadable
{
    /// <summary>Calls <paramref name="read"/> with the file or with a copy of the pipe. Messages keep the name that the user gave.</summary>
    public static T With<T>(string path, string copy, Action<string> warn, Func<string, Action<string>, T> read)
    {
        if (path != "-" && !File.Exists(path))
        {
            return read(path, warn);
        }

        string name = InputFile.NameOf(path);
        using Stream input = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
        if (path != "-" && input.CanSeek)
        {
            return read(path, warn);
        }

        try
        {
            using (FileStream output = File.Create(copy))
            {
                input.CopyTo(output);
            }

            return read(copy, message => warn(message.Replace(copy, name, StringComparison.Ordinal)));
        }
        catch (InputException error) when (error.File == copy)
        {
            throw new InputException(name, error.Line, error.Cause, error.Remedy);
        }
        finally
        {
            File.Delete(copy);
        }
    }
}
