using System.Runtime.Intrinsics;

namespace SelfishDna.Alignment;

/// <summary>Vectors of 16-bit scores, so that one algorithm serves every width.</summary>
internal interface ILanes<T>
    where T : struct
{
    static abstract int Count { get; }

    static abstract T All(short value);

    static abstract T Load(ref short source, int at);

    static abstract void Store(T value, ref short target, int at);

    static abstract T Add(T a, T b);

    static abstract T Max(T a, T b);

    static abstract T Min(T a, T b);

    /// <summary>The top four bits of each product, with their sign.</summary>
    static abstract T TopOfProduct(T a, T b);
}

internal readonly struct Lanes512 : ILanes<Vector512<short>>
{
    public static int Count => Vector512<short>.Count;

    public static Vector512<short> All(short value) => Vector512.Create(value);

    public static Vector512<short> Load(ref short source, int at) => Vector512.LoadUnsafe(ref source, (nuint)at);

    public static void Store(Vector512<short> value, ref short target, int at) => value.StoreUnsafe(ref target, (nuint)at);

    public static Vector512<short> Add(Vector512<short> a, Vector512<short> b) => a + b;

    public static Vector512<short> Max(Vector512<short> a, Vector512<short> b) => Vector512.Max(a, b);

    public static Vector512<short> Min(Vector512<short> a, Vector512<short> b) => Vector512.Min(a, b);

    public static Vector512<short> TopOfProduct(Vector512<short> a, Vector512<short> b) => (a * b) >> 12;
}

internal readonly struct Lanes256 : ILanes<Vector256<short>>
{
    public static int Count => Vector256<short>.Count;

    public static Vector256<short> All(short value) => Vector256.Create(value);

    public static Vector256<short> Load(ref short source, int at) => Vector256.LoadUnsafe(ref source, (nuint)at);

    public static void Store(Vector256<short> value, ref short target, int at) => value.StoreUnsafe(ref target, (nuint)at);

    public static Vector256<short> Add(Vector256<short> a, Vector256<short> b) => a + b;

    public static Vector256<short> Max(Vector256<short> a, Vector256<short> b) => Vector256.Max(a, b);

    public static Vector256<short> Min(Vector256<short> a, Vector256<short> b) => Vector256.Min(a, b);

    public static Vector256<short> TopOfProduct(Vector256<short> a, Vector256<short> b) => (a * b) >> 12;
}

internal readonly struct Lanes128 : ILanes<Vector128<short>>
{
    public static int Count => Vector128<short>.Count;

    public static Vector128<short> All(short value) => Vector128.Create(value);

    public static Vector128<short> Load(ref short source, int at) => Vector128.LoadUnsafe(ref source, (nuint)at);

    public static void Store(Vector128<short> value, ref short target, int at) => value.StoreUnsafe(ref target, (nuint)at);

    public static Vector128<short> Add(Vector128<short> a, Vector128<short> b) => a + b;

    public static Vector128<short> Max(Vector128<short> a, Vector128<short> b) => Vector128.Max(a, b);

    public static Vector128<short> Min(Vector128<short> a, Vector128<short> b) => Vector128.Min(a, b);

    public static Vector128<short> TopOfProduct(Vector128<short> a, Vector128<short> b) => (a * b) >> 12;
}
