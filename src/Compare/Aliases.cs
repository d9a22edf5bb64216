global using Fit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Prediction>;
global using MovingFit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Moving.MovingPrediction>;
