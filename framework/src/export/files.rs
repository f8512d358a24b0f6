//! The two formats that every solver reads.

use std::fmt::Write;

use super::program::{Program, Sum, Variable};

/// A problem for a solver such as HiGHS, CBC or Gurobi. Its optimum is in the objective's whole numbers.
pub struct IntegerProgram {
    program: Program,
    objective: Sum,
    legend: Vec<String>,
    warnings: Vec<String>,
}

impl IntegerProgram {
    pub(super) fn new(mut program: Program, objective: Sum, legend: Vec<String>, warnings: Vec<String>) -> Self {
        // Solvers disagree on a constant in the objective and on an empty row. None minds a variable that is always 1.
        let one = program.add(Variable { name: "one".into(), least: 1, most: Some(1), is_whole: false });
        program.not_negative(one.clone());
        program
            .rows
            .iter_mut()
            .filter(|(row, _)| row.terms.is_empty())
            .for_each(|(row, _)| *row = row.clone() + &one - 1);
        let mut objective = (one.clone() * objective.constant + Sum { constant: 0, ..objective }).tidy();
        if objective.terms.is_empty() {
            objective.terms.push((one.terms[0].0, 0));
        }
        Self { program, objective, legend, warnings }
    }

    /// Where it differs from the problem, in words.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// In the LP format of CPLEX.
    pub fn to_lp(&self) -> String {
        let Program { variables, rows } = &self.program;
        let written = |sum: &Sum| {
            let term = |&(variable, factor): &(usize, i128)| format!(" {factor:+} {}", variables[variable].name);
            sum.terms.chunks(6).map(|line| line.iter().map(term).collect::<String>()).collect::<Vec<_>>().join("\n")
        };
        let mut text: String = self.legend.iter().map(|line| format!("\\ {line}\n")).collect();
        _ = writeln!(text, "Minimize\n cost:{}\nSubject To", written(&self.objective));
        for (index, (row, is_equation)) in rows.iter().enumerate() {
            _ = writeln!(
                text,
                " R{index}:{} {} {}",
                written(row),
                if *is_equation { "=" } else { ">=" },
                -row.constant
            );
        }
        text += "Bounds\n";
        for Variable { name, least, most, .. } in variables {
            _ = match most {
                Some(most) => writeln!(text, " {least} <= {name} <= {most}"),
                None => writeln!(text, " {name} >= {least}"),
            };
        }
        text += "Generals\n";
        variables.iter().filter(|it| it.is_whole).for_each(|it| _ = writeln!(text, " {}", it.name));
        text + "End\n"
    }

    /// In the free MPS format.
    pub fn to_mps(&self) -> String {
        let Program { variables, rows } = &self.program;
        let mut text: String = self.legend.iter().map(|line| format!("* {line}\n")).collect();
        text += "NAME holdshort FREE\nROWS\n N cost\n";
        let (mut columns, mut costs) = (vec![Vec::new(); variables.len()], vec![0; variables.len()]);
        self.objective.terms.iter().for_each(|&(variable, factor)| costs[variable] = factor);
        for (index, (row, is_equation)) in rows.iter().enumerate() {
            _ = writeln!(text, " {} R{index}", if *is_equation { 'E' } else { 'G' });
            row.terms.iter().for_each(|&(variable, factor)| columns[variable].push((index, factor)));
        }
        text += "COLUMNS\n";
        for (is_whole, mark) in [(false, "INTORG"), (true, "INTEND")] {
            for (index, Variable { name, .. }) in variables.iter().enumerate().filter(|(_, it)| it.is_whole == is_whole)
            {
                _ = writeln!(text, " {name} cost {}", costs[index]);
                columns[index].iter().for_each(|(row, factor)| _ = writeln!(text, " {name} R{row} {factor}"));
            }
            _ = writeln!(text, " MARKER 'MARKER' '{mark}'");
        }
        text += "RHS\n";
        for (index, (row, _)) in rows.iter().enumerate().filter(|(_, (row, _))| row.constant != 0) {
            _ = writeln!(text, " RHS R{index} {}", -row.constant);
        }
        text += "BOUNDS\n";
        for Variable { name, least, most, .. } in variables {
            _ = match most {
                Some(most) => writeln!(text, " LO BOUND {name} {least}\n UP BOUND {name} {most}"),
                None => writeln!(text, " LO BOUND {name} {least}\n PL BOUND {name}"),
            };
        }
        text + "ENDATA\n"
    }
}
