import { describeProjects } from '../support/describe-projects.js';

describeProjects('imports');
