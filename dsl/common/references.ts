/** How each work is cited in the text, and its entry in the list. */
export const REFERENCES = {
  "Battese et al. 1988":
    "Battese, G. E., Harter, R. M. and Fuller, W. A. (1988). An error-components model for prediction of county crop areas using survey and satellite data. Journal of the American Statistical Association 83: 28–36.",
  "Breiman 2001": "Breiman, L. (2001). Random forests. Machine Learning 45: 5–32.",
  "Crookston and Finley 2008":
    "Crookston, N. L. and Finley, A. O. (2008). yaImpute: an R package for kNN imputation. Journal of Statistical Software 23(10): 1–16.",
  "Friedman 2001":
    "Friedman, J. H. (2001). Greedy function approximation: a gradient boosting machine. The Annals of Statistics 29: 1189–1232.",
  "Gower 1971":
    "Gower, J. C. (1971). A general coefficient of similarity and some of its properties. Biometrics 27: 857–871.",
  "Lei et al. 2018":
    "Lei, J., G'Sell, M., Rinaldo, A., Tibshirani, R. J. and Wasserman, L. (2018). Distribution-free predictive inference for regression. Journal of the American Statistical Association 113: 1094–1111.",
  "Linnenbrink et al. 2024":
    "Linnenbrink, J., Milà, C., Ludwig, M. and Meyer, H. (2024). kNNDM CV: k-fold nearest-neighbour distance matching cross-validation for map accuracy estimation. Geoscientific Model Development 17: 5897–5912.",
  "Meyer and Pebesma 2021":
    "Meyer, H. and Pebesma, E. (2021). Predicting into unknown space? Estimating the area of applicability of spatial prediction models. Methods in Ecology and Evolution 12: 1620–1633.",
  "Milà et al. 2022":
    "Milà, C., Mateu, J., Pebesma, E. and Meyer, H. (2022). Nearest neighbour distance matching leave-one-out cross-validation for map validation. Methods in Ecology and Evolution 13: 1304–1316.",
  "Moeur and Stage 1995":
    "Moeur, M. and Stage, A. R. (1995). Most similar neighbor: an improved sampling inference procedure for natural resource planning. Forest Science 41: 337–359.",
  "Ohmann and Gregory 2002":
    "Ohmann, J. L. and Gregory, M. J. (2002). Predictive mapping of forest composition and structure with direct gradient analysis and nearest-neighbor imputation in coastal Oregon, U.S.A. Canadian Journal of Forest Research 32: 725–741.",
  "Prasad and Rao 1990":
    "Prasad, N. G. N. and Rao, J. N. K. (1990). The estimation of the mean squared error of small-area estimators. Journal of the American Statistical Association 85: 163–171.",
  "Weinberger and Tesauro 2007":
    "Weinberger, K. Q. and Tesauro, G. (2007). Metric learning for kernel regression. Proceedings of Machine Learning Research 2: 612–619.",
};

export type Citation = keyof typeof REFERENCES;
