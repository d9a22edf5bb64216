namespace IonoHil.Compare.Inference;

/// <summary>What a model predicts for some samples, at one value of its unknowns.</summary>
internal interface IPrediction<out TSelf>
{
    Samples Samples { get; }

    Parameter[] Parameters { get; }

    double[] Unknowns { get; }

    /// <summary>By channel, then by sample; NaN where it predicts nothing.</summary>
    double[][] Values { get; }

    /// <summary>By channel, then by unknown, then by sample.</summary>
    double[][][] Jacobian { get; }

    /// <summary>−2 ln of the model's prior odds against others.</summary>
    double Surprise { get; }

    /// <summary>The same at other values, each kept within its bounds.</summary>
    TSelf At(double[] unknowns);
}
