global using Fit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Prediction>;
