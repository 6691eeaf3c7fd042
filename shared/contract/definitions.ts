export interface ContractChange {
  breaking: boolean;
  operation: string | null;
  message: string;
}
