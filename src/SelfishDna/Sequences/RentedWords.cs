using System.Buffers;

namespace SelfishDna.Sequences;

/// <summary>
/// Memory for packed bases that are soon done with. A fit simulates hundreds of families, and a fresh array for each would
/// stop all threads for a full collection at every other one.
/// </summary>
internal sealed class RentedWords : IDisposable
{
    private readonly List<ulong[]> taken = [];

    /// <summary>At least so many words of zeros, which are valid until this is disposed.</summary>
    public ulong[] Take(long count)
    {
        ulong[] words = ArrayPool<ulong>.Shared.Rent(checked((int)count));
        Array.Clear(words);
        taken.Add(words);
        return words;
    }

    public void Dispose()
    {
        taken.ForEach(words => ArrayPool<ulong>.Shared.Return(words));
        taken.Clear();
    }
}
