using System.Runtime.InteropServices;

namespace SelfishDna.Counting;

/// <summary>Uninitialised memory outside the garbage collector, in huge pages where Linux offers them.</summary>
internal sealed unsafe partial class NativeBuffer : IDisposable
{
    /// <summary>Bytes past the end that may be read, so that vector loads need no edge case.</summary>
    public const int Slack = 1024;

    private const int HugePage = 2 << 20,
        AdviseHugePages = 14;

    public NativeBuffer(long bytes)
    {
        Size = bytes;
        bool huge = bytes >= HugePage && OperatingSystem.IsLinux();
        Start = (byte*)NativeMemory.AlignedAlloc((nuint)(bytes + Slack), huge ? HugePage : 64u);
        if (huge)
        {
            // Only advice: counting is correct, but slower, where it is refused.
            _ = Advise(Start, (nuint)bytes, AdviseHugePages);
        }
    }

    public long Size { get; }

    public byte* Start { get; private set; }

    public void Dispose()
    {
        NativeMemory.AlignedFree(Start);
        Start = null;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);
}
