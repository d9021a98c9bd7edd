//! `--certificate`.

use std::path::{Path, PathBuf};

use edgecsp_formats::Format;
use edgecsp_solver::{Certificate, CertificateFile};

use crate::error::Result;
use crate::input::Recorded;
use crate::{files, terminal};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct CertificateOptions {
    /// Run the independent checker on the answer, and write its proof for `edgecsp check`
    #[arg(long, value_name = "PATH")]
    certificate: Option<PathBuf>,
}

impl CertificateOptions {
    /// The file to be written.
    pub fn path(&self) -> Option<&Path> {
        self.certificate.as_deref()
    }

    /// Writes the certificates of an input's problems, in order, with the `options` that it was
    /// read under. Nothing is written unless one of them is a proof.
    pub fn save(
        &self,
        options: Recorded,
        certificates: Vec<Certificate>,
        has_proof: bool,
    ) -> Result<()> {
        let Some(path) = &self.certificate else {
            return Ok(());
        };
        if !has_proof {
            let path = path.display();
            terminal::warn(format_args!("there is no proof, so {path} was not written"));
            return Ok(());
        }
        // Certificates have no extension of their own, so only that of another format misleads.
        if Format::from_path(path).is_some() {
            files::expect_extension(path, "a certificate", &[]);
        }
        let mut file = CertificateFile::default();
        (file.options, file.certificates) = (options, certificates);
        files::write(path, |out| file.write(out))
    }
}
